#include "occlusion/regression.h"

#include <string.h>

enum { SIDE = BAKE_WINDOW_SIDE, ACROSS = BAKE_BLOCKS_ACROSS };

typedef float blocks[BAKE_BLOCKS];

/* How large a slope usually is. The features and the terms all run over about 0 to 1. */
#define USUAL_SLOPE 0.3F

/* Adds to each block half of its two neighbours along one axis. */
BAKE_INLINE void widen(blocks out, const blocks in, size_t step) {
    for (size_t i = 0; i < BAKE_BLOCKS; i++) {
        const size_t place = i / step % ACROSS;
        out[i] = in[i] +
                 0.5F * ((place > 0 ? in[i - step] : 0) + (place + 1 < ACROSS ? in[i + step] : 0));
    }
}

/* Sums a * b over each block's neighbourhood. */
BAKE_INLINE void sum_products(blocks sums, const bake_window a, const bake_window b) {
    for (size_t row = 0; row < ACROSS; row++) {
        const float *p = a + 4 * row * SIDE;
        const float *q = b + 4 * row * SIDE;
        float columns[SIDE];
#pragma omp simd
        for (size_t x = 0; x < SIDE; x++) {
            columns[x] = p[x] * q[x] + p[x + SIDE] * q[x + SIDE] +
                         p[x + 2 * (size_t)SIDE] * q[x + 2 * (size_t)SIDE] +
                         p[x + 3 * (size_t)SIDE] * q[x + 3 * (size_t)SIDE];
        }
        for (size_t x = 0; x < ACROSS; x++) {
            sums[row * ACROSS + x] =
                columns[4 * x] + columns[4 * x + 1] + columns[4 * x + 2] + columns[4 * x + 3];
        }
    }
    blocks across;
    widen(across, sums, 1);
    widen(sums, across, ACROSS);
}

BAKE_INLINE void subtract_products(float *restrict out, const blocks a, const blocks b) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_BLOCKS; i++) {
        out[i] -= a[i] * b[i];
    }
}

BAKE_INLINE void multiply(float *restrict out, const blocks by) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_BLOCKS; i++) {
        out[i] *= by[i];
    }
}

BAKE_VECTORISED static void prepare(bake_regression *r, float noise) {
    /* The floor keeps the factors finite in floats, however many rays there are. */
    const float ridge = BAKE_MAX(noise * noise / (USUAL_SLOPE * USUAL_SLOPE), 1e-3F);
    for (size_t row = 0; row < BAKE_FEATURES; row++) {
        for (size_t column = 0; column <= row; column++) {
            float *entry = r->factors[row][column];
            sum_products(entry, r->details[row], r->details[column]);
            for (size_t k = 0; k < column; k++) {
                subtract_products(entry, r->factors[row][k], r->factors[column][k]);
            }
            if (column < row) {
                multiply(entry, r->factors[column][column]);
            }
        }
        float *diagonal = r->factors[row][row];
#pragma omp simd
        for (size_t i = 0; i < BAKE_BLOCKS; i++) {
            diagonal[i] = 1 / sqrtf(BAKE_MAX(diagonal[i], 0) + ridge);
        }
    }
}

BAKE_INLINE void solve(blocks slopes[BAKE_FEATURES], const bake_regression *r,
                       const bake_window detail) {
    for (size_t row = 0; row < BAKE_FEATURES; row++) {
        sum_products(slopes[row], r->details[row], detail);
        for (size_t k = 0; k < row; k++) {
            subtract_products(slopes[row], r->factors[row][k], slopes[k]);
        }
        multiply(slopes[row], r->factors[row][row]);
    }
    for (size_t row = BAKE_FEATURES; row-- > 0;) {
        for (size_t k = row + 1; k < BAKE_FEATURES; k++) {
            subtract_products(slopes[row], r->factors[k][row], slopes[k]);
        }
        multiply(slopes[row], r->factors[row][row]);
    }
}

BAKE_VECTORISED static void explain(float *restrict explained_detail,
                                    float *restrict explained_blur, const bake_regression *r,
                                    const bake_window detail) {
    blocks slopes[BAKE_FEATURES];
    solve(slopes, r, detail);
    memset(explained_detail, 0, sizeof(bake_window));
    memset(explained_blur, 0, sizeof(bake_window));
    for (size_t feature = 0; feature < BAKE_FEATURES; feature++) {
        for (size_t row = 0; row < ACROSS; row++) {
            float slope[4 * SIDE];
            for (size_t x = 0; x < SIDE; x++) {
                slope[x] = slopes[feature][row * ACROSS + x / 4];
            }
            for (size_t y = 1; y < 4; y++) {
                memcpy(slope + y * SIDE, slope, SIDE * sizeof *slope);
            }
            const size_t first = 4 * row * SIDE;
#pragma omp simd
            for (size_t i = 0; i < 4 * (size_t)SIDE; i++) {
                explained_detail[first + i] += slope[i] * r->details[feature][first + i];
                explained_blur[first + i] += slope[i] * r->blurs[feature][first + i];
            }
        }
    }
}

void bake_regression_prepare(bake_regression *regression, float noise) {
    prepare(regression, noise);
}

void bake_regression_explain(bake_window explained_detail, bake_window explained_blur,
                             const bake_regression *regression, const bake_window detail) {
    explain(explained_detail, explained_blur, regression, detail);
}
