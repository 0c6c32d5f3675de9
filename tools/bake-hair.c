/* bake-hair: tables of how a hair fibre scatters light. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-hair",
                           .synopsis =
                               "[OPTION]... -o OUTPUT\nBake tables of how a hair fibre scatters "
                               "light. -v prints their error.",
                           .example = "--preset red -o hair.exr --plot lobes.png",
                           .create_job = bake_job_create_hair};
    return cli_main(&tool, argc, argv);
}
