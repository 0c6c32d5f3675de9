/* bake-ao: ambient occlusion, bent normals and aperture caps. */
#include "cli/tool.h"

int main(int argc, char **argv) {
    const cli_tool tool = {
        .name = "bake-ao",
        .synopsis =
            "[OPTION]... MESH -o OUTPUT\nBake ambient occlusion, bent normals and aperture caps.",
        .example = "chair.obj --size 1024 -o ao.png --bent bent.png",
        .create_job = bake_job_create_ao};
    return cli_main(&tool, argc, argv);
}
