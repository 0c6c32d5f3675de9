/* bake-surround: packs each texel's four neighbouring heights, and makes normal maps. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-surround",
                           .synopsis = "[OPTION]... HEIGHTS -o OUTPUT\nPack each texel's four "
                                       "neighbouring heights into RGBA.",
                           .example = "height.png -o surround.png --normal normal.png",
                           .create_job = bake_job_create_surround};
    return cli_main(&tool, argc, argv);
}
