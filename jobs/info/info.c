/* The job of bake-info: it says what each of its inputs holds. */
#include "formats/io/json.h"
#include "jobs/info/facts.h"

typedef struct info_work {
    bool json;
} info_work;

/* A file that cannot be read does not stop the others. Its error is held until another file fails,
 * so that the last one is left to be the run's own. */
static bool run(bake_job *job, void *state) {
    const info_work *work = state;
    if (job->inputs.count == 0) {
        return BAKE_MISUSE(job, "name a file");
    }
    json_t *all = json_array();
    bake_error held = {{0}};
    for (size_t i = 0; i < job->inputs.count && !job->progress.is_cancelled; i++) {
        json_t *facts = json_pack("{so}", "file", bake_json_text(job->inputs.items[i]));
        if (!info_describe(facts, job, job->inputs.items[i])) {
            if (bake_error_cause(&held) != BAKE_ERROR_NONE) {
                bake_job_say(job, BAKE_MESSAGE_ERROR, NULL, held.message);
            }
            held = job->err;
        } else if (work->json) {
            json_array_append(all, facts);
        } else {
            info_print_facts(job, facts);
            (void)bake_job_flush_answer(job); /* A failure shows again at the last flush. */
        }
        json_decref(facts);
    }
    if (work->json) {
        bake_job_print_json(job, json_incref(all));
    }
    json_decref(all);
    bake_job_count(job, "files", job->inputs.count);
    job->err = held;
    return bake_error_cause(&held) == BAKE_ERROR_NONE;
}

static void declare(bake_options *options, void *state) {
    info_work *work = state;
    const bake_option_row rows[] = {
        {"json", NULL, "print an array with an object for each file", .flag = &work->json},
        {0},
    };
    bake_options_add(options, rows);
}

bool bake_job_create_info(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-info", sizeof(info_work), declare, run};
    return bake_job_create(job, &kind, err);
}
