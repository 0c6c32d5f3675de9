/* The one parallel loop, with progress and cancellation. */
#ifndef BAKE_CORE_PARALLEL_H
#define BAKE_CORE_PARALLEL_H

#include <bake/core.h>

#include <stddef.h>

/* Work that may span several loops. Each item of each loop is one step. */
typedef struct bake_steps {
    bake_run run;
    /* 0 reports no progress. */
    uint64_t step_count;
    uint64_t steps_done;
} bake_steps;

typedef void bake_task(void *context, size_t item);

uint32_t bake_thread_count(const bake_run *run);

/* For work that goes in a few steps. Fails only when cancelled. */
bool bake_progress(const bake_run *run, double fraction, bake_error *err);

/* Calls task for each item below count, in any order, with denormals flushed to zero.
 * Fails only when cancelled. */
bool bake_steps_for(bake_steps *steps, size_t count, bake_task *task, void *context,
                    bake_error *err);

/* The same for short work, which reports no progress and so cannot fail. */
void bake_parallel_for(const bake_run *run, size_t count, bake_task *task, void *context);

/* The same over ranges of items, each of BAKE_RANGE_SIZE but the last. */
enum { BAKE_RANGE_SIZE = 2048 };
typedef void bake_range_task(void *context, size_t first, size_t end);
void bake_parallel_ranges(const bake_run *run, size_t count, bake_range_task *task, void *context);

#endif
