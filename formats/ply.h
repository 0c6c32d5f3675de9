/* Stanford PLY, with the per-vertex properties that assimp would drop. */
#ifndef BAKE_FORMATS_PLY_H
#define BAKE_FORMATS_PLY_H

#include "formats/table.h"

#include <bake/occlusion.h>

/* Appends a mesh, which needs normals, with one sample for each vertex. */
bool bake_ply_encode(bake_bytes *file, const bake_mesh *mesh, const bake_occlusion_sample *samples,
                     const bake_label *label, bake_error *err);

bool bake_is_ply(const bake_bytes *file);

/* Reads text and both byte orders. The colours red, green, blue and alpha are scaled to [0, 1]. */
bool bake_ply_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
