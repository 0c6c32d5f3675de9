/* bake-ao on a cage: each control vertex is baked at its own place on the limit surface. */
#ifndef BAKE_CAGE_OCCLUSION_H
#define BAKE_CAGE_OCCLUSION_H

#include "formats/cage_read.h"
#include "tools/cli/tool.h"

/* Makes the mesh to bake, whose first vertices are the cage's; and the one that casts shade, which
 * lacks the holes. Free all three even after a failure. */
bool cage_read_for_occlusion(cli_tool *tool, bake_cage_input *input, bake_mesh *target,
                             bake_mesh *solid, const char *path);

/* Takes the samples. */
bool cage_write_occlusion(cli_tool *tool, const bake_cage_input *input,
                          bake_occlusion_sample *samples, const bake_label *parameters,
                          const char *path);

#endif
