#include "core/parallel.h"

#include "core/error.h"
#include "core/maths.h"

#include <locale.h>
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
    bake_parallel_for(run, bake_range_count(count, BAKE_RANGE_SIZE), run_range,
                      &(ranges){count, task, context});
}

typedef struct attempts {
    bake_fallible_task *task;
    void *context;
    locale_t locale;
    /* The lowest item that has failed, and its error. */
    atomic_size_t failed_item;
    bake_error *err;
    atomic_flag is_locked;
} attempts;

static void attempt(void *context, size_t item) {
    attempts *a = context;
    if (item > a->failed_item) {
        return;
    }
    bake_error err = {{0}};
    const locale_t own = uselocale(a->locale);
    const bool ok = a->task(a->context, item, &err);
    uselocale(own);
    if (ok) {
        return;
    }
    while (atomic_flag_test_and_set(&a->is_locked)) {
    }
    if (item < a->failed_item) {
        a->failed_item = item;
        if (a->err) {
            *a->err = err;
        }
    }
    atomic_flag_clear(&a->is_locked);
}

bool bake_parallel_try(const bake_run *run, size_t count, bake_fallible_task *task, void *context,
                       bake_error *err) {
    attempts a = {task, context, uselocale((locale_t)0), SIZE_MAX, err, ATOMIC_FLAG_INIT};
    bake_parallel_for(run, count, attempt, &a);
    return a.failed_item == SIZE_MAX;
}

bake_run bake_run_for(const bake_run *run, size_t item_count) {
    enum { FEW_ITEMS = 1 << 15 };
    const uint32_t thread_count = run ? run->thread_count : 0;
    return (bake_run){.thread_count = item_count < FEW_ITEMS ? 1 : thread_count};
}
