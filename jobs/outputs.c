/* A job's outputs, and the files that they depend on. Outputs are announced before the work, so
 * that a wrong path costs no time. They are encoded into memory, staged beside their destinations,
 * and only then renamed, so a run that fails leaves the earlier ones. */
#include "formats/io/json.h"
#include "jobs/depfile.h"
#include "jobs/job.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static bool is_named(const bake_output *output, const char *path) {
    return path && strcmp(output->path, path) == 0;
}

static bool refuse_both(bake_job *job, const char *path) {
    return BAKE_FAIL(&job->err, CANNOT_OPEN,
                     "%s: is both an input and an output; name another output", path);
}

bool bake_job_add_output(bake_job *job, const char *path) {
    if (!path) {
        return true;
    }
    for (size_t i = 0; i < job->output_count; i++) {
        if (is_named(&job->outputs[i], path) ||
            bake_same_file(path, job->outputs[i].path, job->files)) {
            return BAKE_MISUSE(job, "%s: named for two outputs", path);
        }
    }
    BAKE_EACH_TEXT(input, &job->dependencies) {
        if (bake_same_file(path, input, job->files)) {
            return refuse_both(job, path);
        }
    }
    bake_output *outputs = realloc(job->outputs, (job->output_count + 1) * sizeof *outputs);
    if (!outputs) {
        return BAKE_FAIL_MEMORY(&job->err);
    }
    char *copy = bake_copy_text(path, &job->err);
    job->outputs = outputs;
    outputs[job->output_count] = (bake_output){copy};
    job->output_count += copy != NULL;
    return copy && bake_file_check_writable(path, job->files, &job->err);
}

bake_bytes *bake_job_output(bake_job *job, const char *path) {
    size_t i = 0;
    while (!is_named(&job->outputs[i], path)) {
        i++;
        assert(i < job->output_count);
    }
    return &job->outputs[i].bytes;
}

bool bake_job_depend_on(bake_job *job, const char *path) {
    if (!bake_job_tell_progress(job, 0)) {
        return false;
    }
    for (size_t i = 0; i < job->output_count; i++) {
        if (bake_same_file(path, job->outputs[i].path, job->files)) {
            return refuse_both(job, path);
        }
    }
    BAKE_EACH_TEXT(known, &job->dependencies) {
        if (strcmp(known, path) == 0) {
            return true;
        }
    }
    bake_bytes_add(&job->dependencies, path, strlen(path) + 1);
    return bake_bytes_check(&job->dependencies, &job->err);
}

bool bake_job_depend_on_all(bake_job *job, const bake_bytes *paths) {
    BAKE_EACH_TEXT(path, paths) {
        if (!bake_job_depend_on(job, path)) {
            return false;
        }
    }
    return bake_bytes_check(paths, &job->err);
}

/* The rule's targets are the job's own outputs. A job that has none names its report instead, or
 * else the depfile itself. */
static bool fill_depfile(bake_job *job) {
    bake_bytes targets = {0};
    for (size_t i = 0; i < job->output_count; i++) {
        const bake_output *output = &job->outputs[i];
        if (!is_named(output, job->depfile) && !is_named(output, job->report)) {
            bake_bytes_add(&targets, output->path, strlen(output->path) + 1);
        }
    }
    if (targets.size == 0) {
        const char *path = job->report ? job->report : job->depfile;
        bake_bytes_add(&targets, path, strlen(path) + 1);
    }
    const bool ok = bake_bytes_check(&targets, &job->err) &&
                    bake_depfile_encode(bake_job_output(job, job->depfile), &targets,
                                        &job->dependencies, &job->err);
    bake_bytes_free(&targets);
    return ok;
}

static bool stage(bake_job *job, bake_output *output) {
    if (is_named(output, job->report)) {
        bake_job_encode_report(&output->bytes, job);
    }
    if (!bake_bytes_check(&output->bytes, &job->err)) {
        return BAKE_FAIL_IN(&job->err, output->path);
    }
    return bake_json_check_memory(&job->err) &&
           bake_file_stage(&output->staged, output->path, &output->bytes, job->files, &job->err) &&
           bake_job_tell_progress(job, 1);
}

bool bake_job_save_outputs(bake_job *job) {
    bake_job_enter(job, BAKE_WRITING);
    bool ok = (!job->depfile || fill_depfile(job)) && bake_job_tell_progress(job, 1);
    /* Going backwards stages the report last, so that it can say how long the others took. */
    for (size_t i = job->output_count; ok && i-- > 0;) {
        ok = stage(job, &job->outputs[i]);
    }
    for (size_t i = 0; i < job->output_count; i++) {
        ok = ok && bake_file_commit(&job->outputs[i].staged, &job->err);
        bake_file_release(&job->outputs[i].staged);
    }
    return ok;
}

void bake_job_drop_outputs(bake_job *job) {
    for (size_t i = 0; i < job->output_count; i++) {
        free(job->outputs[i].path);
        bake_bytes_free(&job->outputs[i].bytes);
    }
    free(job->outputs);
    job->outputs = NULL;
    job->output_count = 0;
    bake_bytes_free(&job->dependencies);
}
