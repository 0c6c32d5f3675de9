/* Vectors of four floats, which every instruction set has, so that code on them is as fast and
 * rounds alike on all. */
#ifndef BAKE_CUBE_FOUR_H
#define BAKE_CUBE_FOUR_H

#include "core/maths.h"

typedef float bake_four __attribute__((vector_size(16), aligned(4)));

/* What comparing two of those gives: -1 where it holds, and 0 elsewhere. */
typedef int32_t bake_four_mask __attribute__((vector_size(16), aligned(4)));

/* The values where a mask holds, and zero elsewhere. */
BAKE_INLINE bake_four bake_four_where(bake_four_mask mask, bake_four values) {
    return (bake_four)(mask & (bake_four_mask)values);
}

/* One lane of four vectors. */
BAKE_INLINE bake_four bake_four_column(const bake_four rows[4], size_t lane) {
    return (bake_four){rows[0][lane], rows[1][lane], rows[2][lane], rows[3][lane]};
}

BAKE_INLINE bake_four bake_four_min(bake_four a, bake_four b) {
    bake_four least;
#pragma omp simd
    for (size_t i = 0; i < 4; i++) {
        least[i] = BAKE_MIN(a[i], b[i]);
    }
    return least;
}

BAKE_INLINE bake_four bake_four_max(bake_four a, bake_four b) {
    bake_four most;
#pragma omp simd
    for (size_t i = 0; i < 4; i++) {
        most[i] = BAKE_MAX(a[i], b[i]);
    }
    return most;
}

BAKE_INLINE bake_four bake_four_sqrt(bake_four a) {
    bake_four root;
#pragma omp simd
    for (size_t i = 0; i < 4; i++) {
        root[i] = sqrtf(a[i]);
    }
    return root;
}

#endif
