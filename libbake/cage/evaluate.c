/* A deformed cage through its stencils: small dense matrices, 16 rows at a time. */
#include "cage/cage.h"

#include "core/parallel.h"

enum { BLOCKS_PER_TASK = 256 };

typedef struct evaluating {
    const bake_stencils *stencils;
    const float *points;
    float *positions, *normals;
} evaluating;

/* Of the offsets from the first support, so that tangents keep their digits far from the origin. */
BAKE_INLINE void multiply(lanes out[3], const float *weights, const uint32_t *supports,
                          size_t count, const float *points) {
    const float *first = points + 3 * (size_t)supports[0];
    lanes x = {0};
    lanes y = {0};
    lanes z = {0};
    for (size_t k = 1; k < count; k++) {
        const float *point = points + 3 * (size_t)supports[k];
        const float offset[3] = {point[0] - first[0], point[1] - first[1], point[2] - first[2]};
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            x[i] += weights[k * BAKE_LANES + i] * offset[0];
            y[i] += weights[k * BAKE_LANES + i] * offset[1];
            z[i] += weights[k * BAKE_LANES + i] * offset[2];
        }
    }
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        out[0][i] = x[i];
        out[1][i] = y[i];
        out[2][i] = z[i];
    }
}

/* +y where the tangents span no plane. */
BAKE_INLINE void unit_cross(lanes out[3], lanes a[3], lanes b[3]) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float scale = 1 / (fabsf(a[0][i]) + fabsf(a[1][i]) + fabsf(a[2][i]) + 1e-30F);
        const float other = 1 / (fabsf(b[0][i]) + fabsf(b[1][i]) + fabsf(b[2][i]) + 1e-30F);
        const float x = (a[1][i] * scale * b[2][i] - a[2][i] * scale * b[1][i]) * other;
        const float y = (a[2][i] * scale * b[0][i] - a[0][i] * scale * b[2][i]) * other + 1e-15F;
        const float z = (a[0][i] * scale * b[1][i] - a[1][i] * scale * b[0][i]) * other;
        const float inverse = 1 / sqrtf(x * x + y * y + z * z + 1e-37F);
        out[0][i] = x * inverse;
        out[1][i] = y * inverse;
        out[2][i] = z * inverse;
    }
}

BAKE_INLINE void scatter(float *out, const uint32_t *targets, size_t count, lanes values[3],
                         const float base[3]) {
    const float offset[3] = {base[0], base[1], base[2]};
    for (size_t i = 0; i < count; i++) {
        if (targets[i] != BAKE_NO_INDEX) {
            float *to = out + 3 * (size_t)targets[i];
            to[0] = values[0][i] + offset[0];
            to[1] = values[1][i] + offset[1];
            to[2] = values[2][i] + offset[2];
        }
    }
}

BAKE_VECTORISED static void evaluate_block(const evaluating *e, const bake_stencil_block *block) {
    const bake_stencils *s = e->stencils;
    const uint32_t *supports = s->supports + block->first_support;
    const size_t size = (size_t)block->support_count * BAKE_LANES;
    const float *weights = s->weights + block->first_weight;
    for (size_t row = 0; row < block->row_count;
         row += BAKE_LANES, weights += (s->limit ? 3 : 1) * size) {
        const size_t count = BAKE_MIN(block->row_count - row, BAKE_LANES);
        lanes values[3][3];
        multiply(values[0], weights, supports, block->support_count, e->points);
        scatter(e->positions, s->vertex_targets + block->first_row + row, count, values[0],
                e->points + 3 * (size_t)supports[0]);
        if (e->normals) {
            multiply(values[1], weights + size, supports, block->support_count, e->points);
            multiply(values[2], weights + 2 * size, supports, block->support_count, e->points);
            unit_cross(values[0], values[1], values[2]);
            scatter(e->normals, s->normal_targets + block->first_row + row, count, values[0],
                    (const float[3]){0});
        }
    }
}

static void evaluate_some(void *context, size_t task) {
    const evaluating *e = context;
    const size_t end = BAKE_MIN((task + 1) * BLOCKS_PER_TASK, e->stencils->block_count);
    for (size_t i = task * BLOCKS_PER_TASK; i < end; i++) {
        evaluate_block(e, &e->stencils->blocks[i]);
    }
}

bool bake_cage_evaluate(float *positions, float *normals, const bake_cage *cage,
                        const float *points, const bake_run *run) {
    if (!positions || !points || !bake_cage_stencil_surface(cage)) {
        return false;
    }
    evaluating e = {&cage->stencils, points};
    e.positions = positions;
    e.normals = cage->stencils.limit ? normals : NULL;
    bake_parallel_for(run ? run : &(bake_run){0},
                      bake_ceil_div(cage->stencils.block_count, BLOCKS_PER_TASK), evaluate_some,
                      &e);
    return true;
}
