/* bake-cube: converts and convolves environment maps. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-cube",
                           .synopsis =
                               "[OPTION]... SKY -o OUTPUT\nConvert and convolve an environment "
                               "map, given as one file or six faces.",
                           .example = "sky.exr --filter ggx --size 256 -o sky.ktx2 --sh sky.json",
                           .create_job = bake_job_create_cube};
    return cli_main(&tool, argc, argv);
}
