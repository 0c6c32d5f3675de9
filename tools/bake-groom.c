/* bake-groom: grows hair on a scalp, or converts a .hair file. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {
        .name = "bake-groom",
        .synopsis = "[OPTION]... SCALP -o OUTPUT\nGrow hair on a mesh, or convert a .hair file.",
        .example = "head.obj --select scalp --curl 2 -o strands.hair",
        .create_job = bake_job_create_groom};
    return cli_main(&tool, argc, argv);
}
