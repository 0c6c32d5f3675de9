/* bake-info: says what a file holds. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {
        .name = "bake-info",
        .synopsis = "[OPTION]... FILE...\nSay what a mesh, an image or a baked file holds.",
        .example = "chair.glb ao.png",
        .create_job = bake_job_create_info};
    return cli_main(&tool, argc, argv);
}
