/* What every job shares, as its own code sees it. A job's code checks its options, announces its
 * outputs, reads, bakes, and encodes each output into memory. The code here does the rest: the
 * common options, messages, progress, timing, and putting all the outputs in place together. */
#ifndef BAKE_JOBS_JOB_H
#define BAKE_JOBS_JOB_H

#include "core/error.h"
#include "formats/io/c_locale.h"
#include "formats/io/file.h"
#include "jobs/options.h"

#include <bake/job.h>

/* One tool's work. `state` is that tool's own struct, which starts each run zeroed. */
typedef struct bake_job_kind {
    /* The tool's name, for the report. */
    const char *name;
    size_t state_size;
    /* Puts the defaults in the state, and adds the options that point into it. */
    void (*declare)(bake_options *options, void *state);
    /* Does the work, frees what it took, and on failure leaves the error in job->err. */
    bool (*run)(bake_job *job, void *state);
} bake_job_kind;

/* The report gives the time spent in each. */
typedef enum bake_job_phase {
    BAKE_READING,
    BAKE_COMPUTING,
    BAKE_WRITING,
    BAKE_JOB_PHASES
} bake_job_phase;

typedef struct bake_output {
    char *path;
    bake_bytes bytes;
    bake_staged_file staged;
} bake_output;

/* Where a job's progress stands. A pass is one call of a baker, which counts from 0 to 1 itself. */
typedef struct bake_job_progress {
    double pass_start, pass_end, fraction;
    bool is_cancelled;
} bake_job_progress;

struct bake_job {
    const bake_job_kind *kind;
    /* The inputs, and the options as "name=value", each with its closing zero. They are kept as
     * text and parsed anew for each run, since a run fills in the defaults that suit its inputs. */
    bake_bytes given_inputs, given_settings;
    void *state;
    /* The kind's own options come first, and then the common ones. */
    bake_options options;
    size_t own_option_count;

    /* A job's code reads these, and passes them to the bakers and the readers. */
    bake_list inputs;
    bake_run run;
    const bake_files *files;
    bool quiet, verbose;
    const char *depfile, *report;
    bake_error err;
    /* Whether the failure is the caller's: a wrong option, and not an input that it does not suit.
     */
    bool misused;

    /* The rest is for the functions below. */
    bake_host host;
    locale_t host_locale;
    json_t *counts, *measures, *warnings;
    /* Lines of the answer that have not been handed to the host yet. */
    bake_bytes answer;
    /* Every file that was read, each with its closing zero. */
    bake_bytes dependencies;
    bake_output *outputs;
    size_t output_count;
    bake_job_progress progress;
    bake_job_phase phase;
    double phase_start_seconds, seconds[BAKE_JOB_PHASES];
};

/* Creates a job of any kind, as the public bake_job_create_ functions do. */
bool bake_job_create(bake_job **job, const bake_job_kind *kind, bake_error *err);

/* Gives the state its defaults, and then the options and the inputs that were given. */
bool bake_job_prepare(bake_job *job, bake_error *err);

/* Fails because of a wrong option, for which a tool exits with 2. */
#define BAKE_MISUSE(job, ...) ((job)->misused = true, BAKE_FAIL(&(job)->err, USAGE, __VA_ARGS__))

/* Returns `ok`, and treats the error of a check that failed as BAKE_MISUSE would. */
static inline bool bake_job_check_usage(bake_job *job, bool ok) {
    job->misused |= !ok && !bake_lacks_memory(&job->err);
    return ok;
}

/* Files, in outputs.c. */

/* Announces an output before the work starts, and does nothing for a NULL path. Fails if it cannot
 * be written, or if it is also an input or another output. */
bool bake_job_add_output(bake_job *job, const char *path);

/* Returns the buffer for an announced output. The pointer lasts until another is announced. */
bake_bytes *bake_job_output(bake_job *job, const char *path);

/* Records that the outputs depend on a file. Fails if it is also an output, or if the host has
 * cancelled the job. */
bool bake_job_depend_on(bake_job *job, const char *path);

/* Calls bake_job_depend_on for several paths, each with its closing zero. */
bool bake_job_depend_on_all(bake_job *job, const bake_bytes *paths);

/* Adds the depfile and the report, and writes every output or none. */
bool bake_job_save_outputs(bake_job *job);

/* Frees the outputs and the dependencies. */
void bake_job_drop_outputs(bake_job *job);

/* Messages and progress, in host.c. */

/* Hands one message to the host. */
void bake_job_say(bake_job *job, bake_message_kind kind, const char *path, const char *text);

/* Warns about a file, and records the warning for the report. */
__attribute__((format(printf, 3, 4))) void bake_job_warn(bake_job *job, const char *path,
                                                         const char *format, ...);

/* Appends to the answer, which a tool prints to standard output. */
__attribute__((format(printf, 2, 3))) void bake_job_print(bake_job *job, const char *format, ...);

/* Appends a value to the answer as indented JSON, and releases it. */
void bake_job_print_json(bake_job *job, json_t *value);

/* Hands the host the answer so far. Fails if there was no memory for some of it. */
bool bake_job_flush_answer(bake_job *job);

/* Gives the next call of a baker this share, from 0 to 1, of the progress that is left. A job that
 * never calls this gives its one baker all of it. */
void bake_job_begin_pass(bake_job *job, double share);

/* A bake_run's progress function, whose `user` is the job. The fraction is of the present pass. */
bool bake_job_pass_progress(void *user, double fraction);

/* Tells the host the whole job's progress, which never falls. Fails if the host cancels. */
bool bake_job_tell_progress(bake_job *job, double fraction);

/* Counts and times, in report.c. */

/* Each records a figure for the report, for bake_job_figure and for the "verbose" option. */
void bake_job_count(bake_job *job, const char *name, uint64_t count);
void bake_job_measure(bake_job *job, const char *name, double value);

/* Charges the time since the last call to the present phase, and enters another. */
void bake_job_enter(bake_job *job, bake_job_phase phase);

/* Appends the report as JSON. */
void bake_job_encode_report(bake_bytes *file, bake_job *job);

#endif
