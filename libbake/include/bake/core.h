/* What every part of the library shares: the version, errors, threads and progress.
 *
 * Structs that may gain members end in `reserved`. New members are carved out of it, so a struct
 * never changes size. Start from a defaults function or from {0}, and leave `reserved` alone.
 *
 * A function's destination comes first. Unless its comment says otherwise, a function keeps no
 * pointer that it was given, and a pointer must not be NULL. Any threads may call the library at
 * once, and may share what it only reads, such as a scene or a cage. */
#ifndef BAKE_CORE_H
#define BAKE_CORE_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of these headers. */
#define BAKE_VERSION "0.2.0"

/* Returns the version of the library that is running, in the form of BAKE_VERSION. */
const char *bake_version(void);

/* A function that can fail takes a pointer to one of these, which may be NULL. When it fails, it
 * returns false, fills this in and leaves nothing to free.
 *
 * Any such function fails with BAKE_ERROR_USAGE if a pointer that it needs is NULL, and with
 * BAKE_ERROR_NO_MEMORY if memory runs out. One whose options have a bake_run fails with
 * BAKE_ERROR_CANCELLED when its progress function says so. A function's comment gives its other
 * causes, by the ends of their names. */
typedef struct bake_error {
    /* One line for a person to read, with a closing zero. */
    char message[1024];
} bake_error;

/* Why a call failed. A later release may add causes. */
typedef enum bake_cause {
    /* No call has failed: the cause of a zeroed bake_error. */
    BAKE_ERROR_NONE,
    /* An argument or an option is out of range, missing, or at odds with another. */
    BAKE_ERROR_USAGE,
    /* An allocation failed. */
    BAKE_ERROR_NO_MEMORY,
    /* The progress function returned false. */
    BAKE_ERROR_CANCELLED,
    /* A file cannot be opened, read or written. */
    BAKE_ERROR_CANNOT_OPEN,
    /* An input is cut short, or breaks the rules of its format. */
    BAKE_ERROR_DAMAGED,
    /* An input is sound, but it is of a kind that is not read or lacks what the work needs. */
    BAKE_ERROR_UNSUPPORTED,
    /* An input or a result is larger than one of the limits in bake(7). */
    BAKE_ERROR_OVER_LIMIT
} bake_cause;

/* Returns the cause of the failure that filled `err`. Test this, and not the message, whose words
 * may change. Copy the whole struct to keep the cause. */
bake_cause bake_error_cause(const bake_error *err);

/* How work is run. It never changes a result: the bytes are the same for any number of threads. */
typedef struct bake_run {
    /* The number of threads, the caller's included; more than 1024 counts as 1024. The default, 0,
     * is one for each core, or OMP_NUM_THREADS if that is set. */
    uint32_t thread_count;
    /* Is told the fraction of the work that is done, which lies in [0, 1] and never falls during a
     * call. It returns true to go on, or false to cancel. It is only called on the caller's thread,
     * and may be called thousands of times. Default: NULL, for no reports. */
    bool (*progress)(void *user, double fraction);
    /* Is passed to `progress`. */
    void *user;
    uint64_t reserved[4];
} bake_run;

#ifdef __cplusplus
}
#endif

#endif
