/* bake-ao: ambient occlusion, bent normals and aperture caps. */
#include "tools/ao/shards.h"

static bool work(cli_tool *tool, void *context) {
    ao_job *job = context;
    job->tool = tool;
    return job->args.shard ? ao_write_shard(job)
                           : ao_check_args(job, &tool->operands) && ao_run(job);
}

int main(int argc, char **argv) {
    ao_job job = {ao_default_args()};
    cli_option options[CLI_MAX_OPTIONS];
    ao_list_options(options, &job.args);
    cli_tool tool = {
        .name = "bake-ao",
        .synopsis =
            "[OPTION]... MESH -o OUTPUT\nBake ambient occlusion, bent normals and aperture caps.",
        .example = "chair.obj --size 1024 -o ao.png --bent bent.png",
        .options = options};
    return cli_main(&tool, argc, argv, work, &job);
}
