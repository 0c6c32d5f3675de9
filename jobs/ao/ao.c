/* The job of bake-ao: a whole bake, or with the "shard" option one part of it. */
#include "jobs/ao/shards.h"

static void declare(bake_options *options, void *state) {
    ao_work *work = state;
    ao_declare_options(options, &work->args);
}

static bool run(bake_job *job, void *state) {
    ao_work *work = state;
    work->job = job;
    if (work->args.shard) {
        return ao_write_shard(work);
    }
    return ao_check_args(work, &job->inputs) && ao_run(work);
}

bool bake_job_create_ao(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-ao", sizeof(ao_work), declare, run};
    return bake_job_create(job, &kind, err);
}
