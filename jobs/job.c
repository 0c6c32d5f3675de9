/* The life of a job: creating it, giving it inputs and options, and running it. */
#include "jobs/job.h"

#include "formats/io/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_THREADS = 1024 };

/* Puts every option back to its default. */
static void reset_options(bake_job *job) {
    const bake_option_row common[] = {
        {"depfile", "FILE", "write make dependencies", .text = &job->depfile},
        {"report", "FILE", "write parameters, counts and times as JSON", .text = &job->report},
        {"threads", "N", "default: one for each core", .count = &job->run.thread_count, .least = 1,
         .most = MAX_THREADS},
        {"quiet", NULL, "print nothing but errors", .flag = &job->quiet},
        {"verbose", NULL, "print counts and times", .flag = &job->verbose},
        {0},
    };
    bake_options_free(&job->options);
    memset(job->state, 0, job->kind->state_size);
    job->depfile = job->report = NULL;
    job->run = (bake_run){0};
    job->quiet = job->verbose = false;
    job->kind->declare(&job->options, job->state);
    job->own_option_count = job->options.count;
    bake_options_add(&job->options, common);
}

bool bake_job_create(bake_job **job, const bake_job_kind *kind, bake_error *err) {
    if (!BAKE_GIVEN(job, err)) {
        return false;
    }
    bake_job *fresh = bake_alloc(1, sizeof *fresh, err);
    void *state = bake_alloc(1, kind->state_size, err);
    *job = NULL;
    if (!fresh || !state) {
        free(fresh);
        free(state);
        return false;
    }
    fresh->kind = kind;
    fresh->state = state;
    reset_options(fresh);
    *job = fresh;
    return true;
}

static void drop_figures(bake_job *job) {
    json_decref(job->counts);
    json_decref(job->measures);
    json_decref(job->warnings);
}

void bake_job_free(bake_job *job) {
    if (!job) {
        return;
    }
    drop_figures(job);
    bake_options_free(&job->options);
    bake_bytes_free(&job->given_inputs);
    bake_bytes_free(&job->given_settings);
    free((void *)job->inputs.items);
    free(job->state);
    free(job);
}

/* Takes back the text that a failed call added, so that the job can still be used. */
static void take_back(bake_bytes *texts, size_t size) {
    texts->failed = false;
    bake_bytes_cut(texts, size);
}

bool bake_job_add_input(bake_job *job, const char *path, bake_error *err) {
    if (!BAKE_GIVEN(job, err) || !BAKE_GIVEN(path, err)) {
        return false;
    }
    const size_t size = job->given_inputs.size;
    bake_bytes_add(&job->given_inputs, path, strlen(path) + 1);
    if (!bake_bytes_check(&job->given_inputs, err)) {
        take_back(&job->given_inputs, size);
        return false;
    }
    return true;
}

static bool hand_over_error(const bake_job *job, bake_error *err) {
    if (err) {
        *err = job->err;
    }
    return false;
}

/* The value is parsed now only to refuse a wrong one early. bake_job_prepare parses it again. */
bool bake_job_set(bake_job *job, const char *name, const char *value, bake_error *err) {
    if (!BAKE_GIVEN(job, err) || !BAKE_GIVEN(name, err)) {
        return false;
    }
    if (!bake_options_find(&job->options, name, strlen(name))) {
        return BAKE_FAIL(err, USAGE, "unknown option --%s", name);
    }
    bake_bytes *settings = &job->given_settings;
    const size_t size = settings->size;
    bake_bytes_print(settings, "%s%s%s%c", name, value ? "=" : "", value ? value : "", 0);
    const locale_t locale = bake_enter_c_locale();
    const bool ok = bake_bytes_check(settings, &job->err) &&
                    bake_options_set(&job->options, (const char *)settings->data + size, &job->err);
    bake_leave_c_locale(locale);
    if (!ok) {
        take_back(settings, size);
    }
    return ok || hand_over_error(job, err);
}

bool bake_job_option(bake_option *option, const bake_job *job, size_t index) {
    if (!option || !job || index >= job->options.count) {
        return false;
    }
    const bake_option_row *row = &job->options.rows[index];
    *option = (bake_option){row->name, row->value, row->help};
    return true;
}

bool bake_job_prepare(bake_job *job, bake_error *err) {
    reset_options(job);
    job->inputs.count = 0;
    bool ok = true;
    BAKE_EACH_TEXT(setting, &job->given_settings) {
        ok = ok && bake_options_set(&job->options, setting, err);
    }
    BAKE_EACH_TEXT(path, &job->given_inputs) {
        ok = ok && bake_list_append(&job->inputs, path, err);
    }
    return ok;
}

static bool start(bake_job *job, const bake_host *host) {
    job->host = host ? *host : (bake_host){0};
    job->files = job->host.files;
    job->misused = false;
    job->progress = (bake_job_progress){0};
    job->phase = BAKE_READING;
    job->phase_start_seconds = 0;
    memset(job->seconds, 0, sizeof job->seconds);
    bake_job_enter(job, BAKE_READING);
    drop_figures(job);
    job->counts = json_object();
    job->measures = json_object();
    job->warnings = json_array();
    if (!bake_job_prepare(job, &job->err)) {
        return false;
    }
    job->run.progress = job->host.progress ? bake_job_pass_progress : NULL;
    job->run.user = job;
    return bake_job_tell_progress(job, 0) && bake_job_add_output(job, job->report) &&
           bake_job_add_output(job, job->depfile);
}

static void say_times(bake_job *job) {
    char line[128];
    bake_job_enter(job, BAKE_WRITING);
    (void)snprintf(line, sizeof line, "seconds: read %.3f, compute %.3f, write %.3f",
                   job->seconds[BAKE_READING], job->seconds[BAKE_COMPUTING],
                   job->seconds[BAKE_WRITING]);
    bake_job_say(job, BAKE_MESSAGE_DETAIL, NULL, line);
}

/* A baker that refuses its arguments blames its caller. Here that caller is the job, whose options
 * have passed their checks, so the fault lies in what an input holds. */
static void settle_cause(bake_job *job) {
    bake_error *err = &job->err;
    if (!bake_json_check_memory(err)) {
        return;
    }
    if (job->misused) {
        bake_error_set(err, BAKE_ERROR_USAGE, "%s", err->message);
    } else if (bake_error_cause(err) == BAKE_ERROR_USAGE) {
        bake_error_set(err, BAKE_ERROR_UNSUPPORTED, "%s", err->message);
    }
}

bool bake_job_run(bake_job *job, const bake_host *host, bake_error *err) {
    if (!BAKE_GIVEN(job, err)) {
        return false;
    }
    job->host_locale = bake_enter_c_locale();
    bake_json_watch_memory();
    const bool has_run = start(job, host) && job->kind->run(job, job->state);
    const bool ok = bake_job_flush_answer(job) && has_run && bake_job_save_outputs(job);
    if (!ok) {
        settle_cause(job);
    } else if (job->verbose) {
        say_times(job);
    }
    bake_job_drop_outputs(job);
    bake_bytes_free(&job->answer);
    bake_leave_c_locale(job->host_locale);
    return ok || hand_over_error(job, err);
}
