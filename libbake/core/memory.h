/* Arrays so large that touching them for the first time is much of the work. */
#ifndef BAKE_CORE_MEMORY_H
#define BAKE_CORE_MEMORY_H

#include "core/error.h"

/* Asks for huge pages, where the system has them. For memory that will be written throughout. */
void bake_expect_dense(void *memory, size_t size);

/* As bake_alloc, for such an array; but its items are not zeroed. */
void *bake_alloc_dense(size_t count, size_t size, bake_error *err);

/* As bake_alloc_dense, but the threads of `run` zero the items. */
void *bake_alloc_zeroed(const bake_run *run, size_t count, size_t size, bake_error *err);

/* Copies `size` bytes on the threads of `run`, or zeroes them if `from` is NULL. */
void bake_parallel_copy(const bake_run *run, void *to, const void *from, size_t size);

/* Returns a copy of count items to free(), or NULL. */
void *bake_duplicate(const void *items, size_t count, size_t size, bake_error *err);

#endif
