/* Interleaved sampling (Keller and Heidrich 2001).
 *
 * The filter [1 2 2 2 1] / 8, along both axes, weighs each of the 16 phases alike. It so removes
 * their pattern exactly and gives each texel the whole lattice. Its price is blur, which is
 * measured here by filtering twice: the second pass changes about what the first one did.
 *
 * On a sculpt the light has detail everywhere, so there only what the surface does not explain is
 * filtered; see relief.h and regression.h. */
#include "occlusion/reconstruct.h"

#include "occlusion/regression.h"
#include "occlusion/relief.h"

#include <string.h>

enum {
    APRON = BAKE_WINDOW_APRON,
    SIDE = BAKE_WINDOW_SIDE,
    HALF_SIDE = SIDE / 2,
    AREA = BAKE_WINDOW_AREA
};

typedef bake_window window;

uint32_t bake_interleaved_ray_count(uint32_t ray_count) {
    return ray_count >= 4 * BAKE_MIN_PHASE_RAYS ? bake_ceil_div(ray_count, 4) : 0;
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

/* Fills a window from an array of 4-byte items of each of the four tiles. */
BAKE_INLINE void load_arrays(void *out, const void *const arrays[4]) {
    const size_t skipped = BAKE_TILE / 2 - APRON;
    for (size_t y = 0; y < SIDE; y++) {
        for (size_t half = 0; half < 2; half++) {
            const char *array = arrays[y / HALF_SIDE * 2 + half];
            const size_t first = (y + skipped) % BAKE_TILE * BAKE_TILE + (half ? 0 : skipped);
            memcpy((char *)out + 4 * (y * SIDE + half * HALF_SIDE), array + 4 * first,
                   4 * (size_t)HALF_SIDE);
        }
    }
}

#define LOAD(out, corners, array)                                                                  \
    load_arrays(out, (const void *const[4]){(corners)[0]->array, (corners)[1]->array,              \
                                            (corners)[2]->array, (corners)[3]->array})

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
    LOAD(regions, corners, owners);
    for (size_t i = 0; i < AREA; i++) {
        regions[i] = regions[i] ? triangle_regions[bake_owner_triangle(regions[i])] : 0;
    }
    erode_along(across, regions, 1);
    erode_along(regions, across, SIDE);
#pragma omp simd
    for (size_t i = 0; i < AREA; i++) {
        whole[i] = regions[i] ? 1.0F : 0.0F;
    }
    /* At the ends of a row the filter runs on into the next one. */
    for (size_t y = 0; y < SIDE; y++) {
        memset(whole + y * SIDE, 0, BAKE_FILTER_RADIUS * sizeof *whole);
        memset(whole + (y + 1) * SIDE - BAKE_FILTER_RADIUS, 0, BAKE_FILTER_RADIUS * sizeof *whole);
    }
}

typedef struct judging {
    window whole;
    /* The filter's total weight on whole texels. */
    window whole_weight;
    /* Above 0 where the light changes too fast. */
    window doubt;
    /* The sum of the terms' squared blurs. */
    window blur_energy;
    /* A texel is doubted if the filter blurs it by more than max_blur, or if its own rays differ
     * from the filtered value by more than max_outlier. */
    float max_blur;
    float max_outlier;
} judging;

/* Gives one pass of the filter over the whole texels, the detail that this pass takes away, and the
 * blur that a second pass would add. */
BAKE_INLINE void split(window once, window detail, window blur, const judging *j,
                       const window raw) {
    filter(once, raw);
#pragma omp simd
    for (size_t i = 0; i < AREA; i++) {
        once[i] *= j->whole[i];
        detail[i] = (raw[i] - once[i]) * j->whole[i];
    }
    filter(blur, once);
#pragma omp simd
    for (size_t i = 0; i < AREA; i++) {
        blur[i] = once[i] - blur[i] / BAKE_MAX(j->whole_weight[i], 1e-3F);
    }
}

/* Filters one term of the window into a tile's array, and adds to the doubt where that fails. With
 * a regression, the detail that it explains is kept, and is no cause for doubt. */
BAKE_INLINE void reconstruct_term(float *out, judging *j, const window raw,
                                  const bake_regression *regression) {
    window once;
    window detail;
    window blur;
    split(once, detail, blur, j, raw);
    if (regression) {
        window explained_detail;
        window explained_blur;
        bake_regression_explain(explained_detail, explained_blur, regression, detail);
#pragma omp simd
        for (size_t i = 0; i < AREA; i++) {
            once[i] += explained_detail[i];
            detail[i] -= explained_detail[i];
            blur[i] -= explained_blur[i];
        }
    }
#pragma omp simd
    for (size_t i = 0; i < AREA; i++) {
        /* A feature of a texel or so leaves little blur to see, but stands out of the noise. */
        const bool fails = (fabsf(blur[i]) > j->max_blur) | (fabsf(detail[i]) > j->max_outlier);
        j->doubt[i] += fails ? j->whole[i] : 0;
        j->blur_energy[i] += blur[i] * blur[i] * j->whole[i];
        /* The second pass also rounds off the square marks that the first makes of the noise. Near
         * a border it is one-sided and would shift the light, so it fades there. */
        once[i] -= blur[i] * j->whole_weight[i] * j->whole_weight[i];
    }
    for (size_t y = 0; y < BAKE_TILE; y++) {
        memcpy(out + y * BAKE_TILE, once + (y + APRON) * SIDE + APRON, BAKE_TILE * sizeof *out);
    }
}

/* Adds `sign` times a guide's term to a square of texels that has the tile in its middle. */
BAKE_INLINE void add_guide(float *square, size_t side, const bake_guide *guide, size_t term,
                           float sign) {
    const size_t skipped = (BAKE_GUIDE_SIDE - side) / 2;
    for (size_t y = 0; y < side; y++) {
#pragma omp simd
        for (size_t x = 0; x < side; x++) {
            square[y * side + x] += sign * guide->terms[term][y + skipped][x + skipped];
        }
    }
}

/* The features are the normal, which decides how much of what is far off a texel faces; and the
 * guide's terms, since a near horizon may hide what is dark already. */
BAKE_INLINE void find_features(bake_regression *regression, const judging *j,
                               const bake_tile *const corners[4], const bake_guide *guide) {
    for (size_t feature = 0; feature < BAKE_FEATURES; feature++) {
        window raw = {0};
        window once;
        if (feature < 3) {
            LOAD(raw, corners, relief->rows[BAKE_RELIEF_NORMAL + feature]);
        } else {
            add_guide(raw, SIDE, guide, feature - 3, 1);
        }
        split(once, regression->details[feature], regression->blurs[feature], j, raw);
    }
}

/* Where bumps are only a few texels wide, what the guide misses is spread evenly, and no one texel
 * stands out. The mean blur over a patch shows it. */
BAKE_INLINE void doubt_rough_patches(judging *j) {
    window mean;
    filter(mean, j->blur_energy);
    const float limit = 0.3F * j->max_blur * j->max_blur;
#pragma omp simd
    for (size_t i = 0; i < AREA; i++) {
        j->doubt[i] += mean[i] > limit ? j->whole[i] : 0;
    }
}

/* `guide` may be NULL. */
BAKE_VECTORISED static void reconstruct(bake_estimate *estimate, const bake_tile *const corners[4],
                                        const uint32_t *regions, const bake_guide *guide,
                                        uint32_t ray_count) {
    /* Both limits lie just above what sampling noise alone gives, as measured on smooth and on
     * hard-edged meshes. They shrink with more rays, so the result converges. */
    const float noise = bake_noise_of(bake_interleaved_ray_count(ray_count));
    judging j = {.max_blur = 0.18F * powf((float)ray_count, -0.6F), .max_outlier = 5 * noise};
    /* On relief the phases no longer cancel exactly, and their remainder looks like blur. So one
     * texel may have more of it, and doubt_rough_patches judges the rest. The factors were measured
     * on sculpts, to keep their error that of full tracing. */
    if (guide) {
        j.max_blur *= 2;
        j.max_outlier *= 0.8F;
    }
    window scratch;
    find_whole(j.whole, corners, regions);
    filter(j.whole_weight, j.whole);
    bake_regression regression;
    if (guide) {
        find_features(&regression, &j, corners, guide);
        bake_regression_prepare(&regression, noise);
    }
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        LOAD(scratch, corners, terms[term]);
        if (guide) {
            add_guide(scratch, SIDE, guide, term, -1);
        }
        reconstruct_term(estimate->terms[term], &j, scratch, guide ? &regression : NULL);
        if (guide) {
            add_guide(estimate->terms[term], BAKE_TILE, guide, term, 1);
        }
    }
    if (guide) {
        doubt_rough_patches(&j);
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
                      const uint32_t *regions, const bake_gatherer *gatherer) {
    /* A horizon says nothing of the back of a surface, nor of how far rays go. */
    const bake_occlusion_options *options = &gatherer->options;
    const bool is_guided =
        corners[0]->relief && !options->two_sided && options->falloff_exponent == 0;
    bake_guide guide;
    if (is_guided) {
        bake_relief_guide(&guide, corners, regions, gatherer);
    }
    reconstruct(estimate, corners, regions, is_guided ? &guide : NULL, options->ray_count);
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
    const float noise = bake_noise_of(ray_count);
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
