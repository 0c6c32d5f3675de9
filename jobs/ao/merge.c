/* The job of bake-merge. It checks that its shards are all the parts of one bake, and then runs the
 * job that they hold on the inputs that they carry, with their results in place of rays. */
#include "jobs/ao/shards.h"

#include <stdlib.h>
#include <string.h>

typedef struct merge_work {
    const char *paths[BAKE_MAX_MAP_KINDS];
    /* The files and their shards, in the order in which they were named. */
    bake_bytes *files;
    bake_shard *named;
    /* The shards in the order of their numbers. Their results shrink as they are used. */
    bake_shard *parts;
} merge_work;

static bool read_parts(merge_work *work, bake_job *job) {
    const size_t count = job->inputs.count;
    work->files = bake_alloc(count, sizeof *work->files, &job->err);
    work->named = bake_alloc(count, sizeof *work->named, &job->err);
    bool ok = work->files && work->named;
    for (size_t i = 0; ok && i < count; i++) {
        const char *path = job->inputs.items[i];
        ok = bake_job_depend_on(job, path) &&
             bake_file_read(&work->files[i], path, job->files, &job->err) &&
             (bake_shard_decode(&work->named[i], &work->files[i], &job->err) ||
              BAKE_FAIL_IN(&job->err, path));
    }
    return ok;
}

/* Returns a shard of the bake that more than half of them are from, if there is such a bake, so
 * that the stray one gets the blame (Boyer and Moore 1981, A Fast Majority Vote Algorithm). */
static size_t typical_part(const bake_shard *shards, size_t count) {
    size_t typical = 0;
    for (size_t i = 1, lead = 1; i < count; i++) {
        typical = lead ? typical : i;
        lead = bake_shards_match(&shards[i], &shards[typical]) ? lead + 1 : lead - 1;
    }
    return typical;
}

static const char *difference(const bake_shard *a, const bake_shard *b) {
    if (a->count != b->count) {
        return "another number of shards";
    }
    return bake_bytes_equal(&a->job, &b->job) ? "inputs with other contents"
                                              : "other options or inputs";
}

static bool check_none_missing(const bake_shard *parts, uint32_t count, bake_error *err) {
    enum { MOST_NAMED = 40 };
    size_t missing = 0;
    bake_error_set(err, BAKE_ERROR_CANNOT_OPEN, "missing, of %u shards:", count);
    for (uint32_t i = 0; i < count; i++) {
        if (!parts[i].number && missing++ < MOST_NAMED) {
            bake_error_reword(err, "%s %u", err->message, i + 1);
        }
    }
    return missing == 0 ||
           (missing > MOST_NAMED &&
            BAKE_REWORD(err, "%s and %zu more", err->message, missing - MOST_NAMED));
}

static bool sort_parts(merge_work *work, bake_job *job) {
    const char *const *paths = job->inputs.items;
    const size_t typical = typical_part(work->named, job->inputs.count);
    const bake_shard *like = &work->named[typical];
    work->parts = bake_alloc(like->count, sizeof *work->parts, &job->err);
    for (size_t i = 0; work->parts && i < job->inputs.count; i++) {
        const bake_shard *shard = &work->named[i];
        if (!bake_shards_match(shard, like)) {
            return BAKE_FAIL(&job->err, UNSUPPORTED, "%s: is from another bake than %s, with %s",
                             paths[i], paths[typical], difference(shard, like));
        }
        for (size_t k = 0; work->parts[shard->number - 1].number && k < i; k++) {
            if (work->named[k].number == shard->number) {
                return BAKE_FAIL(&job->err, UNSUPPORTED, "%s: shard %u is doubled; %s is it too",
                                 paths[i], shard->number, paths[k]);
            }
        }
        work->parts[shard->number - 1] = *shard;
    }
    return work->parts && check_none_missing(work->parts, like->count, &job->err);
}

/* Moves the next bytes of one shard's results into the pass. */
static bool take(void *user, uint32_t share, void *data, size_t size) {
    bake_bytes *results = &((bake_shard *)user)[share].results;
    const bool ok = bake_bytes_get(data, size, results, 0);
    if (ok) {
        *results = (bake_bytes){results->data + size, results->size - size};
    }
    return ok;
}

/* The outputs that the merge names must call for the work that the shards did. */
static bool check_plan(bake_job *job, const ao_args *args, const bake_output_plan *baked) {
    const bake_output_plan named = ao_plan_of(args);
    for (size_t i = 0; i < bake_map_kind_count; i++) {
        const bool was_baked = baked->maps >> i & 1;
        if (was_baked != (args->paths[i] != NULL)) {
            return BAKE_MISUSE(job, "the shards were baked %s --%s, so %s it here",
                               was_baked ? "with" : "without", bake_map_kinds[i].option,
                               was_baked ? "give" : "omit");
        }
    }
    if (named.product != baked->product || named.by_material != baked->by_material ||
        named.by_tile != baked->by_tile) {
        return BAKE_MISUSE(job,
                           "%s: the shards were baked for another kind of output; name each as "
                           "the output is named, with its number after that",
                           args->paths[BAKE_MAP_AO]);
    }
    return true;
}

/* Gives the bake the shards' options and input, and the merge's own outputs. */
static bool restore_job(ao_work *bake, const bake_options *options, const merge_work *work) {
    bake_job *job = bake->job;
    bake_shard_job held;
    bool ok = bake_shard_job_decode(&held, &work->parts->job, &job->err);
    BAKE_EACH_TEXT(setting, &held.settings) {
        ok = ok && bake_options_set(options, setting, &job->err);
    }
    if (!ok) {
        return BAKE_FAIL_IN(&job->err, job->inputs.items[0]);
    }
    memcpy((void *)bake->args.paths, (const void *)work->paths, sizeof work->paths);
    bake->args.input = held.input;
    bake->args.shard = NULL;
    return check_plan(job, &bake->args, &held.plan) &&
           ao_check_args(bake, &(bake_list){&held.input, 1});
}

/* The bake reads from the shards' copies of its inputs, and writes where the merge does. */
typedef struct merge_files {
    bake_files carried;
    const bake_files *host;
} merge_files;

static int read_carried(void *user, const char *path, const void **bytes, size_t *size) {
    const bake_files *files = &((const merge_files *)user)->carried;
    return files->read(files->user, path, bytes, size);
}

static int write_to_host(void *user, const char *path, const void *bytes, size_t size) {
    const bake_files *files = ((const merge_files *)user)->host;
    return files->write(files->user, path, bytes, size);
}

static bool finish(const merge_work *work, bake_job *job) {
    bake_share share = {BAKE_NO_INDEX, work->parts->count, .move = take, .user = work->parts};
    ao_work bake = {.job = job, .share = &share};
    bake_options options = {.count = 0};
    ao_declare_options(&options, &bake.args);
    merge_files both = {.host = job->files};
    const bake_files files = {read_carried, both.host && both.host->write ? write_to_host : NULL,
                              &both};
    const size_t shard_paths_size = job->dependencies.size;

    job->files = &files;
    const bool ok = bake_shards_inputs(&both.carried, work->parts, &job->err) &&
                    restore_job(&bake, &options, work) && ao_run(&bake);
    job->files = both.host;

    /* The outputs depend on the shards, and not on the paths that the inputs once had. */
    bake_bytes_cut(&job->dependencies, shard_paths_size);
    bake_memory_files_free(&both.carried);
    bake_options_free(&options);
    return ok;
}

static bool run(bake_job *job, void *state) {
    merge_work *work = state;
    if (job->inputs.count == 0) {
        return BAKE_MISUSE(job, "name the shards");
    }
    if (!work->paths[BAKE_MAP_AO]) {
        return BAKE_MISUSE(job, "name an output with -o");
    }
    const bool ok = read_parts(work, job) && sort_parts(work, job) && finish(work, job);
    for (size_t i = 0; work->files && work->named && i < job->inputs.count; i++) {
        bake_bytes_free(&work->files[i]);
        bake_bytes_free(&work->named[i].job);
    }
    free(work->files);
    free(work->named);
    free(work->parts);
    return ok;
}

static void declare(bake_options *options, void *state) {
    merge_work *work = state;
    ao_declare_outputs(options, work->paths);
    for (size_t i = BAKE_MAP_AO + 1; i < options->count; i++) {
        options->rows[i].help = "write this map, if the shards were baked with it";
    }
}

bool bake_job_create_merge(bake_job **job, bake_error *err) {
    static const bake_job_kind kind = {"bake-merge", sizeof(merge_work), declare, run};
    return bake_job_create(job, &kind, err);
}
