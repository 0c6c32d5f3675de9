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

#define BAKE_VERSION "0.1.0"

/* A function that can fail returns false, puts one line here and leaves nothing to free. */
typedef struct bake_error {
    char message[1024];
} bake_error;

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
