/* Interleaved sampling (Keller and Heidrich 2001).
 *
 * The filter [1 2 2 2 1] / 8, along both axes, weighs each of the 16 phases alike. It so removes
 * their pattern exactly and gives each texel the whole lattice. Its price is blur, which is
 * measured here by filtering twice: the second pass changes about what the first one did. */
#include "occlusion/reconstruct.h"

#include <string.h>

/* A window is the tile with an apron for three filter passes. Each pass spoils two more texels of
 * the rim, so the passes run over it as one flat array and never mind the ends of rows. */
enum {
    APRON = 3 * BAKE_FILTER_RADIUS,
    SIDE = BAKE_TILE + 2 * APRON,
    HALF_SIDE = SIDE / 2,
    AREA = SIDE * SIDE,
};

typedef float window[AREA];

uint32_t bake_interleaved_ray_count(uint32_t ray_count) {
    return ray_count >= 4 * BAKE_MIN_PHASE_RAYS ? bake_ceil_div(ray_count, 4) : 0;
}

/* Returns the rms error of so many directions of a golden spiral, when about half are blocked. */
static float noise_of(uint32_t ray_count) {
    return 0.45F * powf((float)ray_count, -0.75F);
}

BAKE_INLINE void filter_along(float *restrict out, const float *restrict in, size_t step) {
    memset(out, 0, 2 * step * sizeof *out);
    memset(out + AREA - 2 * step, 0, 2 * step * sizeof *out);
#pragma omp simd
    for (size_t i = 2 * step; i < AREA - 2 * step; i++) {
        out[i] = 0.125F * (in[i - 2 * step] + in[i + 2 * step]) +
                 0.25F * (in[i - step] + in[i + step] + in[i]);
    }
}

BAKE_INLINE void filter(window out, const window in) {
    window across;
    filter_along(across, in, 1);
    filter_along(out, across, SIDE);
}

/* Fills a window from the four tiles. It copies the array of 4-byte items that lies at
 * `offset_in_tile` in each. */
BAKE_INLINE void load(void *out, const bake_tile *const corners[4], size_t offset_in_tile) {
    const size_t skipped = BAKE_TILE / 2 - APRON;
    for (size_t y = 0; y < SIDE; y++) {
        for (size_t half = 0; half < 2; half++) {
            const char *array = (const char *)corners[y / HALF_SIDE * 2 + half] + offset_in_tile;
            const size_t first = (y + skipped) % BAKE_TILE * BAKE_TILE + (half ? 0 : skipped);
            memcpy((char *)out + 4 * (y * SIDE + half * HALF_SIDE), array + 4 * first,
                   4 * (size_t)HALF_SIDE);
        }
    }
}

/* Keeps a region only where the filter, along one axis, sees no other. */
BAKE_INLINE void erode_along(uint32_t *restrict out, const uint32_t *restrict in, size_t step) {
    memset(out, 0, AREA * sizeof *out);
#pragma omp simd
    for (size_t i = 2 * step; i < AREA - 2 * step; i++) {
        const uint32_t others = (in[i - 2 * step] ^ in[i]) | (in[i - step] ^ in[i]) |
                                (in[i + step] ^ in[i]) | (in[i + 2 * step] ^ in[i]);
        out[i] = others ? 0 : in[i];
    }
}

/* Marks with 1 the "whole" texels, for which all that the filter reads lies on one region, and the
 * rest with 0. */
BAKE_INLINE void find_whole(window whole, const bake_tile *const corners[4],
                            const uint32_t *triangle_regions) {
    uint32_t regions[AREA];
    uint32_t across[AREA];
    load(regions, corners, offsetof(bake_tile, owners));
    for (size_t i = 0; i < AREA; i++) {
        regions[i] = regions[i] ? triangle_regions[bake_owner_triangle(regions[i])] : 0;
    }
    erode_along(across, regions, 1);
    erode_along(regions, across, SIDE);
#pragma omp simd
    for (size_t i = 0; i < AREA; i++) {
        whole[i] = regions[i] ? 1.0F : 0.0F;
    }
}

typedef struct judging {
    window whole;
    /* The filter's total weight on whole texels. */
    window whole_weight;
    /* Above 0 where the light changes too fast. */
    window doubt;
    /* A texel is doubted if the filter blurs it by more than max_blur, or if its own rays differ
     * from the filtered value by more than max_outlier. */
    float max_blur;
    float max_outlier;
} judging;

/* Filters one term of the window into a tile's array, and adds to the doubt where that fails. */
BAKE_INLINE void reconstruct_term(float *out, judging *j, const window raw) {
    window once;
    window twice;
    filter(once, raw);
#pragma omp simd
    for (size_t i = 0; i < AREA; i++) {
        once[i] *= j->whole[i];
    }
    filter(twice, once);
#pragma omp simd
    for (size_t i = 0; i < AREA; i++) {
        const float blur = once[i] - twice[i] / BAKE_MAX(j->whole_weight[i], 1e-3F);
        /* A feature of a texel or so leaves little blur to see, but stands out of the noise. */
        const bool fails = (fabsf(blur) > j->max_blur) | (fabsf(raw[i] - once[i]) > j->max_outlier);
        j->doubt[i] += fails ? j->whole[i] : 0;
        /* The second pass also rounds off the square marks that the first makes of the noise. Near
         * a border it is one-sided and would shift the light, so it fades there. */
        once[i] -= blur * j->whole_weight[i] * j->whole_weight[i];
    }
    for (size_t y = 0; y < BAKE_TILE; y++) {
        memcpy(out + y * BAKE_TILE, once + (y + APRON) * SIDE + APRON, BAKE_TILE * sizeof *out);
    }
}

BAKE_VECTORISED static void reconstruct(bake_estimate *estimate, const bake_tile *const corners[4],
                                        const uint32_t *regions, uint32_t ray_count) {
    /* Both limits lie just above what sampling noise alone gives, as measured on smooth and on
     * hard-edged meshes. They shrink with more rays, so the result converges. */
    judging j = {.max_blur = 0.18F * powf((float)ray_count, -0.6F),
                 .max_outlier = 5 * noise_of(bake_interleaved_ray_count(ray_count))};
    window scratch;
    find_whole(j.whole, corners, regions);
    filter(j.whole_weight, j.whole);
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        load(scratch, corners, offsetof(bake_tile, terms) + term * sizeof estimate->terms[0]);
        reconstruct_term(estimate->terms[term], &j, scratch);
    }
    filter(scratch, j.doubt);
    for (size_t y = 0; y < BAKE_TILE; y++) {
#pragma omp simd
        for (size_t x = 0; x < BAKE_TILE; x++) {
            const size_t i = (y + APRON) * SIDE + x + APRON;
            estimate->known[y * BAKE_TILE + x] = j.whole[i] > 0;
            estimate->trusted[y * BAKE_TILE + x] = (j.whole[i] > 0) & (scratch[i] == 0);
        }
    }
}

void bake_reconstruct(bake_estimate *estimate, const bake_tile *const corners[4],
                      const uint32_t *regions, uint32_t ray_count) {
    reconstruct(estimate, corners, regions, ray_count);
}

/* Returns whether a traced texel agrees with its estimate. Neither its own difference from the
 * estimate, nor the mean one of the doubted texels around it, may stand out of the noise. A wholly
 * open or enclosed texel has no noise. */
static bool is_borne_out(const bake_tile *tile, const bake_estimate *estimate, size_t x, size_t y,
                         float noise) {
    const size_t texel = y * BAKE_TILE + x;
    const float open = tile->terms[BAKE_TERM_OPEN][texel];
    const float sigma = noise * sqrtf(4 * open * (1 - open));
    float sums[BAKE_TERMS] = {0};
    float count = 0;
    for (size_t row = y - (y > 0); row < BAKE_MIN(y + 2, BAKE_TILE); row++) {
        for (size_t column = x - (x > 0); column < BAKE_MIN(x + 2, BAKE_TILE); column++) {
            const size_t i = row * BAKE_TILE + column;
            if (!estimate->known[i] || estimate->trusted[i]) {
                continue;
            }
            for (size_t term = 0; term < BAKE_TERMS; term++) {
                sums[term] += tile->terms[term][i] - estimate->terms[term][i];
            }
            count++;
        }
    }
    bool agrees = true;
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        agrees &= fabsf(tile->terms[term][texel] - estimate->terms[term][texel]) < 3.5F * sigma &&
                  fabsf(sums[term]) < 3 * sigma * sqrtf(count);
    }
    return agrees;
}

void bake_adopt_estimate(bake_tile *tile, const bake_estimate *estimate, uint32_t ray_count) {
    const float noise = noise_of(ray_count);
    bool adopted[BAKE_TILE_TEXELS];
    for (size_t i = 0; i < BAKE_TILE_TEXELS; i++) {
        adopted[i] = estimate->trusted[i] ||
                     (estimate->known[i] &&
                      is_borne_out(tile, estimate, i % BAKE_TILE, i / BAKE_TILE, noise));
    }
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        for (size_t i = 0; i < BAKE_TILE_TEXELS; i++) {
            if (adopted[i]) {
                tile->terms[term][i] = estimate->terms[term][i];
            }
        }
    }
}
