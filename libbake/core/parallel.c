#include "core/parallel.h"

#include "core/error.h"
#include "core/maths.h"

#include <omp.h>
#include <stdatomic.h>

#ifdef __SSE2__
#include <xmmintrin.h>

/* Embree asks for flush-to-zero and denormals-are-zero. The threads are the caller's, so their
 * mode is put back. */
static unsigned flush_denormals(void) {
    const unsigned previous = _mm_getcsr();
    _mm_setcsr(previous | 0x8040U);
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
    return run->thread_count ? run->thread_count : (uint32_t)omp_get_max_threads();
}

bool bake_progress(const bake_run *run, double fraction, bake_error *err) {
    return !run->progress || run->progress(run->user, fraction) ||
           BAKE_FAIL(err, CANCELLED, "cancelled");
}

static bool report(const bake_steps *job, size_t item) {
    if (!job->run.progress || job->step_count == 0) {
        return true;
    }
    const double fraction = (double)(job->steps_done + item) / (double)job->step_count;
    return job->run.progress(job->run.user, BAKE_MIN(fraction, 1));
}

bool bake_steps_for(bake_steps *job, size_t count, bake_task *task, void *context,
                    bake_error *err) {
    atomic_size_t next = 0;
    atomic_bool cancelled = !report(job, 0);
#pragma omp parallel num_threads((int)bake_thread_count(&job->run)) if (count > 1)
    {
        for (size_t item = next++; item < count && !cancelled; item = next++) {
            const unsigned mode = flush_denormals();
            task(context, item);
            restore_denormals(mode);
            if (omp_get_thread_num() == 0 && !report(job, item + 1)) {
                cancelled = true;
            }
        }
    }
    job->steps_done += count;
    return !cancelled || BAKE_FAIL(err, CANCELLED, "cancelled");
}

void bake_parallel_for(const bake_run *run, size_t count, bake_task *task, void *context) {
    bake_steps job = {.run = *run};
    bake_error unused;
    (void)bake_steps_for(&job, count, task, context, &unused);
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
