/* The library's one parallel loop, on OpenMP, with progress and cancelling. Threads take items from
 * a shared counter, so the order is not fixed: a task must write only its own results, and seed any
 * random numbers from its item. Only the caller's thread reports progress. */
#ifndef BAKE_CORE_PARALLEL_H
#define BAKE_CORE_PARALLEL_H

#include <bake/core.h>

#include <stddef.h>

/* The progress of work that may span several loops. Each item of each loop is one step. */
typedef struct bake_steps {
    bake_run run;
    /* The steps in all the loops together. With 0, no progress is reported and nothing cancels. */
    uint64_t step_count;
    /* The steps of the loops that have ended. Start it at 0. */
    uint64_t steps_done;
} bake_steps;

/* Does one item of a loop. Several threads call it at once. */
typedef void bake_task(void *context, size_t item);

/* Returns the number of threads that `run` stands for, which is at least 1. */
uint32_t bake_thread_count(const bake_run *run);

/* Reports a fraction from 0 to 1, for work that is not a loop. Fails only when cancelled. */
bool bake_progress(const bake_run *run, double fraction, bake_error *err);

/* Calls `task` for each item below `count`, with denormals flushed to zero, and adds `count` to the
 * steps done. Fails only when cancelled: the tasks that have begun then finish, and no more
 * begin. */
bool bake_steps_for(bake_steps *steps, size_t count, bake_task *task, void *context,
                    bake_error *err);

/* Calls `task` for each item below `count`, as bake_steps_for does. It is for short work: it
 * reports no progress, and so cannot fail. */
void bake_parallel_for(const bake_run *run, size_t count, bake_task *task, void *context);

enum { BAKE_RANGE_SIZE = 2048 };

/* Does the items from `first` up to, but not including, `end`. */
typedef void bake_range_task(void *context, size_t first, size_t end);

/* Cuts `count` items into ranges of BAKE_RANGE_SIZE, the last perhaps shorter, and calls `task` for
 * each range. It is for items too cheap to hand out singly, and reports no progress. */
void bake_parallel_ranges(const bake_run *run, size_t count, bake_range_task *task, void *context);

/* Does one item of a loop, or fails. */
typedef bool bake_fallible_task(void *context, size_t item, bake_error *err);

/* As bake_parallel_for, for tasks that can fail. The error is that of the lowest item that fails,
 * worded in the caller's locale, whichever thread met it. Higher items may then be left out. */
bool bake_parallel_try(const bake_run *run, size_t count, bake_fallible_task *task, void *context,
                       bake_error *err);

/* Returns the run for a pass that spends a few nanoseconds on each of so many items: one thread if
 * waking the others would take longer, and otherwise the threads of `run`. NULL is the default. */
bake_run bake_run_for(const bake_run *run, size_t item_count);

/* Returns the number of ranges of `size` items that hold `count` items. */
static inline size_t bake_range_count(size_t count, size_t size) {
    return (count + size - 1) / size;
}

#endif
