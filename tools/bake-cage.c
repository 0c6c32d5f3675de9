/* bake-cage: Catmull-Clark control cages, to surfaces and to .cage files. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-cage",
                           .synopsis =
                               "[OPTION]... CAGE... -o OUTPUT\nSubdivide a Catmull-Clark control "
                               "cage, or prepare it for a runtime.",
                           .example = "ogre.obj --level 3 --limit -o smooth.ply",
                           .create_job = bake_job_create_cage};
    return cli_main(&tool, argc, argv);
}
