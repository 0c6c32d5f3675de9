/* The files that bake-cube writes its levels to. */
#ifndef BAKE_TOOLS_CUBE_OUTPUTS_H
#define BAKE_TOOLS_CUBE_OUTPUTS_H

#include "formats/io/label.h"
#include "tools/cli/tool.h"

#include <bake/sky.h>

/* The choice of --out-layout after the layouts: a file for each face. */
enum { CUBE_FACES = BAKE_LAYOUT_OCTAHEDRAL + 1 };

/* The levels, in one container or in an image each. */
typedef struct cube_output {
    /* NULL for none. */
    const char *path;
    /* As the options gave them, or BAKE_UNSET; cube_output_check fills in the defaults. */
    uint32_t layout, encoding;
    bool holds_mips;
    uint32_t level_count;
} cube_output;

bool cube_output_check(cli_tool *tool, cube_output *output);

/* What the levels are to be made as. */
bake_layout cube_output_layout(const cube_output *output);

bool cube_output_announce(cli_tool *tool, cube_output *output, uint32_t level_count);
bool cube_output_write(cli_tool *tool, const cube_output *output, const bake_image *levels,
                       const bake_label *label);

bool cube_write_preview(cli_tool *tool, const char *path, const bake_image *levels,
                        const bake_filter_options *options);

#endif
