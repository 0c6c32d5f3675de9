#include "jobs/ao/shards.h"

#include <stdlib.h>
#include <string.h>

void ao_record_job(bake_bytes *record, const ao_args *given, const ao_work *checked) {
    ao_args shaping;
    bake_options options = {.count = 0};
    ao_declare_options(&options, &shaping);
    shaping = *given;
    shaping.shard = NULL;
    memset((void *)shaping.paths, 0, sizeof shaping.paths);

    bake_shard_job job = {checked->args.input, checked->plan};
    bake_options_settings(&job.settings, &options);
    bake_shard_job_encode(record, &job);
    bake_bytes_free(&job.settings);
}

static bool append_results(void *user, uint32_t share, void *data, size_t size) {
    bake_bytes *results = user;
    (void)share;
    bake_bytes_add(results, data, size);
    return !results->failed;
}

/* Reads the option's "I/N". */
static bool read_numbers(bake_shard *shard, const ao_work *work) {
    const char *text = work->args.shard;
    const size_t digits = strspn(text, "0123456789");
    const char *second = text + digits + (text[digits] == '/');
    const double numbers[2] = {strtod(text, NULL), strtod(second, NULL)};
    if (second[strspn(second, "0123456789")] || numbers[0] < 1 || numbers[0] > numbers[1] ||
        numbers[1] > BAKE_MAX_SHARDS) {
        return BAKE_MISUSE(work->job,
                           "--shard takes I/N, with I from 1 to N and N up to %d, not '%s'",
                           BAKE_MAX_SHARDS, text);
    }
    *shard = (bake_shard){(uint32_t)numbers[0], (uint32_t)numbers[1]};
    return true;
}

bool ao_write_shard(ao_work *work) {
    bake_job *job = work->job;
    const ao_args given = work->args;
    const char *path = given.paths[BAKE_MAP_AO];
    bake_shard shard;
    if (!read_numbers(&shard, work)) {
        return false;
    }
    if (!path) {
        return BAKE_MISUSE(job, "name the part with -o");
    }
    bake_share share = {shard.number - 1, shard.count, .move = append_results,
                        .user = &shard.results};
    work->share = &share;
    bool ok = ao_check_args(work, &job->inputs) && bake_job_add_output(job, path) && ao_run(work);
    work->share = NULL;
    if (ok) {
        bake_job_enter(job, BAKE_WRITING);
        ao_record_job(&shard.job, &given, work);
        ok = bake_shard_encode(bake_job_output(job, path), shard, &job->dependencies,
                               &work->merge_inputs, job->files, &job->err);
    }
    bake_bytes_free(&work->merge_inputs);
    bake_bytes_free(&shard.job);
    bake_bytes_free(&shard.results);
    return ok;
}
