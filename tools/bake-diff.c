/* bake-diff: compares two baked files, for golden-file tests. */
#include "cli/tool.h"

/* These are the exit statuses of diff(1). */
enum { EXIT_DIFFERENT = 1, EXIT_TROUBLE = 2 };

static int status_of(const bake_job *job) {
    return bake_job_figure(job, "different") > 0 ? EXIT_DIFFERENT : 0;
}

int main(int argc, char **argv) {
    const cli_tool tool = {.name = "bake-diff",
                           .synopsis =
                               "[OPTION]... A B\nCompare two baked files. Exit 0 if they are "
                               "alike, 1 if not, 2 on trouble.",
                           .example = "golden/ao.png ao.png --max 0.02 --rms 0.002 -o heat.png",
                           .create_job = bake_job_create_diff,
                           .failure_status = EXIT_TROUBLE,
                           .success_status = status_of};
    return cli_main(&tool, argc, argv);
}
