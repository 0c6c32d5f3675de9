/* NOLINTNEXTLINE: glibc's own name for asking for madvise. */
#define _DEFAULT_SOURCE

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

void bake_expect_dense(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t lead = (0 - (uintptr_t)memory) % HUGE_PAGE;
    if (memory && size >= lead + HUGE_PAGE) {
        (void)madvise((char *)memory + lead, (size - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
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

void *bake_duplicate(const void *items, size_t count, size_t size, bake_error *err) {
    void *copy = bake_alloc_dense(count, size, err);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}
