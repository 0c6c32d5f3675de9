/* Jobs: everything that a tool does, from reading its inputs to writing its outputs.
 *
 * A job has the options of its tool, by the names and with the values that the tool's manual page
 * gives, so a later release adds options without changing this header. It bakes the very bytes that
 * the tool does. Create one, give it inputs and options, and run it:
 *
 *     bake_job *job;
 *     bool ok = bake_job_create_ao(&job, &err) && bake_job_add_input(job, "chair.glb", &err) &&
 *               bake_job_set(job, "size", "1024", &err) &&
 *               bake_job_set(job, "output", "baked.glb", &err) && bake_job_run(job, NULL, &err);
 *     bake_job_free(job);
 *
 * One thread at a time may use a job. Separate jobs may run side by side. */
#ifndef BAKE_JOB_H
#define BAKE_JOB_H

#include <bake/files.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bake_job bake_job;

/* Each function creates a job for the tool of that name, with no inputs and with default options.
 * Free it with bake_job_free. They fail only for lack of memory, and then set *job to NULL. */
bool bake_job_create_ao(bake_job **job, bake_error *err);
bool bake_job_create_cage(bake_job **job, bake_error *err);
bool bake_job_create_cube(bake_job **job, bake_error *err);
bool bake_job_create_diff(bake_job **job, bake_error *err);
bool bake_job_create_groom(bake_job **job, bake_error *err);
bool bake_job_create_hair(bake_job **job, bake_error *err);
bool bake_job_create_info(bake_job **job, bake_error *err);
bool bake_job_create_lut(bake_job **job, bake_error *err);
bool bake_job_create_merge(bake_job **job, bake_error *err);
bool bake_job_create_surround(bake_job **job, bake_error *err);

/* Frees a job. It accepts NULL. */
void bake_job_free(bake_job *job);

/* Adds what the tool takes as an operand: an input's path, or for a lut job the table's name. The
 * text is copied, and no file is opened until the job runs. */
bool bake_job_add_input(bake_job *job, const char *path, bake_error *err);

/* Sets the option that the tool calls --name. The value is text as on the command line, whatever
 * the locale, and is copied; it is NULL for a switch such as "ground". An option that may be
 * repeated gains a value, and any other loses its old one. Every job also has the options of
 * bake(7), but for "help" and "version".
 *
 * An unknown name or a value out of range fails with BAKE_ERROR_USAGE, and leaves the job as it
 * was. Whether the options go together is checked when the job runs. */
bool bake_job_set(bake_job *job, const char *name, const char *value, bake_error *err);

/* One option of a job, for building help or a form. The texts last as long as the job. */
typedef struct bake_option {
    const char *name;
    /* What the value is called, such as "FILE" or "8|16|32". It is NULL for a switch. */
    const char *value;
    /* A short description, or NULL for a rare option that only the manual describes. */
    const char *help;
    uint64_t reserved[8];
} bake_option;

/* Describes the job's option of this index, counting from 0. Returns false past the last one. */
bool bake_job_option(bake_option *option, const bake_job *job, size_t index);

/* What a message is. A later release may add kinds, so ignore those that you do not know. */
typedef enum bake_message_kind {
    /* The result may not be what was wanted. The "quiet" option stops these. */
    BAKE_MESSAGE_WARNING,
    /* A count, a measured error or a time. Only the "verbose" option gives these. */
    BAKE_MESSAGE_DETAIL,
    /* One input of an info job failed, and the job goes on. The last such failure is not a message
     * but the run's error. */
    BAKE_MESSAGE_ERROR,
    /* Whole lines, with their line ends, of what the tool prints to standard output: the answer of
     * an info or a diff job, or of a cage job's "check". */
    BAKE_MESSAGE_ANSWER
} bake_message_kind;

/* What the caller lends to a running job. Start it from {0}; any member may stay NULL. The
 * functions are called on the caller's thread, and must not call the job. */
typedef struct bake_host {
    /* Is told how much of the whole job is done, from 0 to 1, and returns false to cancel it. The
     * fraction never falls, and is 1 only while the finished outputs are being put in place. */
    bool (*progress)(void *user, double fraction);
    /* Receives the job's messages. `path` is the file that a warning is about, and is NULL for
     * other kinds. Both texts last only for the call. */
    void (*message)(void *user, bake_message_kind kind, const char *path, const char *text);
    void *user;
    /* Where inputs, their side files and outputs are. NULL is the disk. */
    const bake_files *files;
    uint64_t reserved[8];
} bake_host;

/* Checks the options, reads the inputs, bakes, and writes the outputs. `host` may be NULL. The job
 * keeps its inputs and options, so it can be changed and run again.
 *
 * No output is written until all are ready, so a job that fails or is cancelled leaves the earlier
 * ones. Only a host's own write function, by failing, can leave some written and some not.
 *
 * The cause of a failure is BAKE_ERROR_USAGE exactly where the tool reports a wrong command line.
 * The message names options as the tool does, with two dashes. A diff job whose files differ
 * succeeds, with a figure "different" of 1. */
bool bake_job_run(bake_job *job, const bake_host *host, bake_error *err);

/* Returns one of the counts or measures that the last run would put in its "report", such as
 * "rays". Returns NaN if that run had none of this name. */
double bake_job_figure(const bake_job *job, const char *name);

#ifdef __cplusplus
}
#endif

#endif
