/* NOLINTNEXTLINE: glibc's own name for asking for madvise. */
#define _DEFAULT_SOURCE

#include "core/memory.h"

#include "core/maths.h"
#include "core/parallel.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

void bake_expect_dense(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    /* The advice covers every page that the memory touches. Less would split its mapping in parts,
     * and realloc would then have to copy it instead of moving its pages. */
    if (memory && size >= (0 - (uintptr_t)memory) % HUGE_PAGE + HUGE_PAGE) {
        const size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)memory - lead, lead + size, MADV_HUGEPAGE);
    }
#else
    (void)memory;
    (void)size;
#endif
}

void *bake_alloc_dense(size_t count, size_t size, bake_error *err) {
    if (size == 0 || count < HUGE_PAGE / size || count > SIZE_MAX / 2 / size) {
        return bake_alloc(count, size, err);
    }
    const size_t whole = (count * size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *memory = aligned_alloc(HUGE_PAGE, whole);
    bake_expect_dense(memory, whole);
    return memory ? memory : bake_alloc(count, size, err);
}

typedef struct copying {
    char *to;
    const char *from;
    size_t size;
} copying;

static void copy_page(void *context, size_t page) {
    const copying *c = context;
    const size_t start = page * HUGE_PAGE;
    const size_t size = BAKE_MIN(c->size - start, HUGE_PAGE);
    if (c->from) {
        memcpy(c->to + start, c->from + start, size);
    } else {
        memset(c->to + start, 0, size);
    }
}

void bake_parallel_copy(const bake_run *run, void *to, const void *from, size_t size) {
    bake_parallel_for(run, bake_range_count(size, HUGE_PAGE), copy_page,
                      &(copying){to, from, size});
}

void *bake_alloc_zeroed(const bake_run *run, size_t count, size_t size, bake_error *err) {
    void *memory = bake_alloc_dense(count, size, err);
    bake_parallel_copy(run, memory, NULL, memory ? count * size : 0);
    return memory;
}

void *bake_duplicate(const void *items, size_t count, size_t size, bake_error *err) {
    void *copy = bake_alloc_dense(count, size, err);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}
