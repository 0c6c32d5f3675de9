/* A run's counts, measured errors and times, and the JSON report of them that bake(7) describes. */
#include "core/parallel.h"
#include "formats/io/json.h"
#include "jobs/job.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

enum { LONGEST_DETAIL = 128 };

void bake_job_count(bake_job *job, const char *name, uint64_t count) {
    json_object_set_new(job->counts, name, json_integer((json_int_t)count));
    if (job->verbose) {
        char line[LONGEST_DETAIL];
        (void)snprintf(line, sizeof line, "%s: %" PRIu64, name, count);
        bake_job_say(job, BAKE_MESSAGE_DETAIL, NULL, line);
    }
}

void bake_job_measure(bake_job *job, const char *name, double value) {
    json_object_set_new(job->measures, name, bake_json_real(value));
    if (job->verbose) {
        char line[LONGEST_DETAIL];
        (void)snprintf(line, sizeof line, "%s: %.3g", name, value);
        bake_job_say(job, BAKE_MESSAGE_DETAIL, NULL, line);
    }
}

double bake_job_figure(const bake_job *job, const char *name) {
    if (!job || !name) {
        return (double)NAN;
    }
    const json_t *count = json_object_get(job->counts, name);
    const json_t *figure = count ? count : json_object_get(job->measures, name);
    return json_is_number(figure) ? json_number_value(figure) : (double)NAN;
}

void bake_job_enter(bake_job *job, bake_job_phase phase) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    const double now = (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
    if (job->phase_start_seconds > 0) {
        job->seconds[job->phase] += now - job->phase_start_seconds;
    }
    job->phase = phase;
    job->phase_start_seconds = now;
}

void bake_job_encode_report(bake_bytes *file, bake_job *job) {
    bake_job_enter(job, BAKE_WRITING);
    const double *s = job->seconds;
    json_t *inputs = json_array();
    for (size_t i = 0; i < job->inputs.count; i++) {
        json_array_append_new(inputs, bake_json_text(job->inputs.items[i]));
    }
    json_t *report =
        json_pack("{ss ss si so so sO sO sO s{sf sf sf sf}}", "tool", job->kind->name, "version",
                  BAKE_VERSION, "threads", (int)bake_thread_count(&job->run), "inputs", inputs,
                  "parameters", bake_options_json(&job->options, job->own_option_count), "counts",
                  job->counts, "measures", job->measures, "warnings", job->warnings, "seconds",
                  "read", s[BAKE_READING], "compute", s[BAKE_COMPUTING], "write", s[BAKE_WRITING],
                  "total", s[BAKE_READING] + s[BAKE_COMPUTING] + s[BAKE_WRITING]);
    bake_json_write(file, report);
    json_decref(report);
}
