/* bake-lut: lookup tables for shaders. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-lut",
                           .synopsis =
                               "[OPTION]... dfg|paint|rust|caps -o OUTPUT\nBake a lookup table: "
                               "the split sum, a colour shift, rust, or cap overlap.",
                           .example = "paint --stop 1,1,0,1,0.4 --stop 0.2,0.6,1,0,1 -o paint.exr",
                           .create_job = bake_job_create_lut};
    return cli_main(&tool, argc, argv);
}
