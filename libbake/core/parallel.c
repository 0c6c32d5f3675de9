#include "core/parallel.h"

#include "core/error.h"
#include "core/maths.h"

#include <omp.h>
#include <stdatomic.h>

/* OpenMP ends the process if it cannot start a thread, so a wild count must not reach it. */
enum { MAX_THREADS = 1024 };

#ifdef __SSE2__
#include <pmmintrin.h>

/* Embree asks for flush-to-zero and denormals-are-zero. The threads are the caller's, so their
 * mode is put back. */
static unsigned flush_denormals(void) {
    const unsigned previous = _mm_getcsr();
    _mm_setcsr(previous | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
    return previous;
}

static void restore_denormals(unsigned previous) {
    _mm_setcsr(previous);
}
#else
static unsigned flush_denormals(void) {
    return 0;
}

static void restore_denormals(unsigned previous) {
    (void)previous;
}
#endif

uint32_t bake_thread_count(const bake_run *run) {
    return run->thread_count ? BAKE_MIN(run->thread_count, MAX_THREADS)
                             : (uint32_t)omp_get_max_threads();
}

bool bake_progress(const bake_run *run, double fraction, bake_error *err) {
    return !run->progress || run->progress(run->user, fraction) ||
           BAKE_FAIL(err, CANCELLED, "cancelled");
}

/* Reports that `item` items of the current loop are done, and returns false to cancel. */
static bool report(const bake_steps *steps, size_t item) {
    if (!steps->run.progress || steps->step_count == 0) {
        return true;
    }
    const double fraction = (double)(steps->steps_done + item) / (double)steps->step_count;
    return steps->run.progress(steps->run.user, BAKE_MIN(fraction, 1));
}

bool bake_steps_for(bake_steps *steps, size_t count, bake_task *task, void *context,
                    bake_error *err) {
    atomic_size_t next = 0;
    atomic_bool cancelled = !report(steps, 0);
#pragma omp parallel num_threads((int)bake_thread_count(&steps->run)) if (count > 1)
    {
        for (size_t item = next++; item < count && !cancelled; item = next++) {
            const unsigned mode = flush_denormals();
            task(context, item);
            restore_denormals(mode);
            if (omp_get_thread_num() == 0 && !report(steps, item + 1)) {
                cancelled = true;
            }
        }
    }
    steps->steps_done += count;
    return !cancelled || BAKE_FAIL(err, CANCELLED, "cancelled");
}

void bake_parallel_for(const bake_run *run, size_t count, bake_task *task, void *context) {
    bake_steps steps = {.run = *run};
    bake_error unused;
    (void)bake_steps_for(&steps, count, task, context, &unused);
}

typedef struct ranges {
    size_t count;
    bake_range_task *task;
    void *context;
} ranges;

static void run_range(void *context, size_t item) {
    const ranges *r = context;
    r->task(r->context, item * BAKE_RANGE_SIZE, BAKE_MIN((item + 1) * BAKE_RANGE_SIZE, r->count));
}

void bake_parallel_ranges(const bake_run *run, size_t count, bake_range_task *task, void *context) {
    bake_parallel_for(run, (count + BAKE_RANGE_SIZE - 1) / BAKE_RANGE_SIZE, run_range,
                      &(ranges){count, task, context});
}
