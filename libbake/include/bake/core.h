/* What every baker shares: the version, errors, threads and progress.
 *
 * Structs that may gain members end in `reserved`. New members are carved out of it, so a struct
 * never changes size. Start from a defaults function or from {0}, and leave `reserved` alone. */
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

/* A function that can fail returns false, puts one line here and leaves nothing to free. */
typedef struct bake_error {
    char message[1024];
} bake_error;

/* Why a call failed. A later release may add causes. */
typedef enum bake_cause {
    /* No call has failed: the cause of a zeroed bake_error. */
    BAKE_ERROR_NONE,
    /* An argument or an option is out of range, missing, or at odds with another. */
    BAKE_ERROR_USAGE,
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

/* How work is run. It never changes a result. */
typedef struct bake_run {
    /* 0 uses every core. */
    uint32_t thread_count;
    /* May be NULL. Called on the caller's thread with a fraction in [0, 1]; false cancels. */
    bool (*progress)(void *user, double fraction);
    void *user;
    uint64_t reserved[4];
} bake_run;

#ifdef __cplusplus
}
#endif

#endif
