/* bake-diff: compares two baked files, for golden-file tests. */
#include "formats/codecs.h"
#include "formats/image/picture.h"
#include "tools/diff/job.h"

enum { EXIT_DIFFERENT = 1, EXIT_TROUBLE = 2 };

static bool work(cli_tool *tool, void *context) {
    diff_job *job = context;
    if (tool->operands.count != 2) {
        return CLI_MISUSE(tool, "name two files");
    }
    const char *const *paths = tool->operands.items;
    bool ok = (!job->heat_path || bake_picture_check(job->heat_path, 0, &tool->err)) &&
              cli_add_output(tool, job->heat_path) && cli_add_input(tool, paths[0]) &&
              cli_add_input(tool, paths[1]) &&
              bake_table_read(&job->a, paths[0], tool->files, &tool->err) &&
              bake_table_read(&job->b, paths[1], tool->files, &tool->err);
    if (ok) {
        cli_enter(tool, CLI_COMPUTE);
        job->different = !diff_check_shapes(&job->a, &job->b, &job->mismatch);
        ok = job->different || diff_compare(job, &tool->err);
        cli_enter(tool, CLI_WRITE);
        cli_count(tool, "different", job->different);
        ok = ok && (!job->heat_path || diff_draw_heat(tool, job)) && diff_print(tool, job);
    }
    bake_table_free(&job->a);
    bake_table_free(&job->b);
    bake_table_free(&job->maps[0]);
    bake_table_free(&job->maps[1]);
    return ok;
}

int main(int argc, char **argv) {
    diff_job job = {.max = HUGE_VAL, .rms = HUGE_VAL, .max_degrees = HUGE_VAL};
    const cli_option options[] = {
        {"max", "X", "allow any value to differ by X", .real = &job.max, .most = 1e38},
        {"rms", "X", "allow each channel an rms difference of X", .real = &job.rms, .most = 1e38},
        {"relative", NULL, "take differences as parts of the larger value", .flag = &job.relative},
        {"angle", "DEG", "allow any direction to differ by DEG", .real = &job.max_degrees,
         .most = 180},
        {"output", "FILE", "write a heat map: .png .tga .exr", 'o', .text = &job.heat_path},
        {"json", NULL, "print the comparison as JSON", .flag = &job.json},
        {0},
    };
    cli_tool tool = {.name = "bake-diff",
                     .synopsis = "[OPTION]... A B\nCompare two baked files. Exit 0 if they are "
                                 "alike, 1 if not, 2 on trouble.",
                     .example = "golden/ao.png ao.png --max 0.02 --rms 0.002 -o heat.png",
                     .options = options,
                     .failure_status = EXIT_TROUBLE};
    const int status = cli_main(&tool, argc, argv, work, &job);
    return status == 0 && job.different ? EXIT_DIFFERENT : status;
}
