/* The job of bake-diff. It reads two files of any format as tables, checks that they have one
 * shape, measures each channel's difference, and answers in text or JSON, with a heat map if asked.
 */
#include "formats/codecs.h"
#include "formats/image/picture.h"
#include "jobs/diff/work.h"

static bool run(bake_job *job, void *state) {
    diff_work *work = state;
    if (job->inputs.count != 2) {
        return BAKE_MISUSE(job, "name two files");
    }
    const char *const *paths = job->inputs.items;
    bool ok = (!work->heat_path || bake_preview_check(work->heat_path, &job->err)) &&
              bake_job_add_output(job, work->heat_path) && bake_job_depend_on(job, paths[0]) &&
              bake_job_depend_on(job, paths[1]) &&
              bake_table_read(&work->a, paths[0], job->files, job->run.thread_count, &job->err) &&
              bake_table_read(&work->b, paths[1], job->files, job->run.thread_count, &job->err);
    if (ok) {
        bake_job_enter(job, BAKE_COMPUTING);
        work->different = !diff_check_shapes(&work->a, &work->b, &work->mismatch);
        ok = work->different || diff_compare(work, &job->err);
        bake_job_enter(job, BAKE_WRITING);
        bake_job_count(job, "different", work->different);
        ok = ok && (!work->heat_path || diff_draw_heat(job, work));
    }
    if (ok) {
        diff_print(job, work);
    }
    bake_table_free(&work->a);
    bake_table_free(&work->b);
    bake_table_free(&work->maps[0]);
    bake_table_free(&work->maps[1]);
    return ok;
}

static void declare(bake_options *options, void *state) {
    diff_work *work = state;
    *work = (diff_work){.max = HUGE_VAL, .rms = HUGE_VAL, .max_degrees = HUGE_VAL};
    const bake_option_row rows[] = {
        {"max", "X", "allow any value to differ by X", .real = &work->max, .most = 1e38},
        {"rms", "X", "allow each channel an rms difference of X", .real = &work->rms, .most = 1e38},
        {"relative", NULL, "take differences as parts of the larger value",
         .flag = &work->relative},
        {"angle", "DEG", "allow any direction to differ by DEG", .real = &work->max_degrees,
         .most = 180},
        {"output", "FILE", "write a heat map: .png .jpg .tga .exr", .text = &work->heat_path},
        {"json", NULL, "print the comparison as JSON", .flag = &work->json},
        {0},
    };
    bake_options_add(options, rows);
}

bool bake_job_create_diff(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-diff", sizeof(diff_work), declare, run};
    return bake_job_create(job, &kind, err);
}
