/* A mean of samples keeps a constant sky constant. To keep a sun's energy too, the texels that it
 * falls on must take many more, so those are found first, from the source's side. */
#include "cube/resample.h"

#include "core/error.h"
#include "core/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK = 4, BLOCKS_PER_TASK = 32, MAX_SAMPLES = 1 << 18 };

typedef struct shrinking {
    bake_sphere out, source;
    uint32_t factor;
} shrinking;

enum { CHUNK = 256 };

/* Adds a stretch of a row to sums for each column: of colour times solid angle, and of that. */
BAKE_INLINE void add_row(float colours[3 * CHUNK], float angles[CHUNK], const bake_sphere *source,
                         bake_block at, size_t count) {
    const float *texels = bake_sphere_texel(source, at.patch, at.x, at.y);
    bake_spots spots;
    if (source->projection == BAKE_CYLINDER) {
        bake_sphere_texels(&spots, source, at);
        const float angle = spots.solid_angle[0];
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            angles[i] += angle;
        }
#pragma omp simd
        for (size_t i = 0; i < 3 * count; i++) {
            colours[i] += angle * texels[i];
        }
        return;
    }
    for (size_t first = 0; first < count; first += BAKE_LANES, at.x += BAKE_LANES) {
        bake_sphere_texels(&spots, source, at);
        for (size_t i = first; i < BAKE_MIN(first + BAKE_LANES, count); i++) {
            angles[i] += spots.solid_angle[i - first];
            for (size_t c = 3 * i; c < 3 * i + 3; c++) {
                colours[c] += spots.solid_angle[i - first] * texels[c];
            }
        }
    }
}

BAKE_VECTORISED static void shrink_columns(const shrinking *s, size_t patch, uint32_t y) {
    float *out = bake_sphere_texel(&s->out, patch, 0, y);
    if (s->factor == 1) {
        memcpy(out, bake_sphere_texel(&s->source, patch, 0, y), s->out.width * sizeof(float[3]));
        return;
    }
    vec3 colour = {0, 0, 0};
    double angle = 0;
    uint32_t taken = 0;
    for (uint32_t first = 0; first < s->source.width; first += CHUNK) {
        const size_t count = BAKE_MIN(CHUNK, s->source.width - first);
        float colours[3 * CHUNK] = {0};
        float angles[CHUNK] = {0};
        for (uint32_t row = y * s->factor; row < (y + 1) * s->factor; row++) {
            add_row(colours, angles, &s->source, (bake_block){patch, first, row, 4}, count);
        }
        for (size_t i = 0; i < count; i++) {
            colour = vec3_add(colour, vec3_load(colours + 3 * i));
            angle += (double)angles[i];
            if (++taken == s->factor) {
                vec3_store(out, vec3_scale(colour, 1 / angle));
                out += 3;
                colour = (vec3){0, 0, 0};
                angle = taken = 0;
            }
        }
    }
}

/* item is a row of a patch. */
static void shrink_row(void *context, size_t item) {
    const shrinking *s = context;
    const bake_block row = bake_sphere_row(&s->out, item);
    shrink_columns(s, row.patch, row.y);
}

/* Exact, where each texel of out is a square of the source's. */
static void shrink(const bake_sphere *out, const bake_sphere *source, const bake_run *run) {
    shrinking s = {*out, *source, source->width / out->width};
    bake_parallel_for(run, bake_sphere_row_count(out), shrink_row, &s);
}

static bool can_shrink(const bake_sphere *source, uint32_t factor) {
    return factor > 0 && source->projection != BAKE_DISC && source->inset == 0 &&
           source->width % factor == 0 && source->height % factor == 0;
}

/* The sum of a row's brightness, and the greatest. */
typedef struct row_survey {
    double sum;
    float brightest;
} row_survey;

typedef struct sampling {
    bake_sphere out, source;
    bool interpolates;
    /* For each texel of a block of out. */
    _Atomic uint32_t *sample_counts;
    /* For each row of the source; and the mean brightness of all. */
    row_survey *rows;
    float mean;
} sampling;

BAKE_INLINE float brightness(const float *rgb) {
    return rgb[0] + rgb[1] + rgb[2];
}

/* Asks for so many samples in a source texel, from the blocks that it reaches. */
static void demand(const sampling *s, bake_block texel, float sample_count) {
    const float reach = s->interpolates ? 1 : 0.55F;
    bake_spots spots = {0};
    bake_sphere_texels(&spots, &s->source, texel);
    const float density = sample_count / spots.solid_angle[0];
    for (int i = 0; i < BAKE_LANES; i++) {
        const int row = i / 4;
        spots.x[i] = (float)texel.x + 0.5F + reach * ((float)(i % 4) / 1.5F - 1);
        spots.y[i] = (float)texel.y + 0.5F + reach * ((float)row / 1.5F - 1);
    }
    bake_sphere_directions(&spots, &s->source, texel.patch);
    bake_sphere_locate(&spots, &s->out);
    bake_sphere_directions(&spots, &s->out, 0); /* All patches have the same solid angles. */
    const size_t columns = bake_ceil_div(s->out.width, BLOCK);
    const size_t rows = bake_ceil_div(s->out.height, BLOCK);
    for (size_t i = 0; i < BAKE_LANES && isfinite(density); i++) {
        _Atomic uint32_t *count =
            &s->sample_counts[((size_t)spots.patch[i] * rows + (size_t)spots.y[i] / BLOCK) *
                                  columns +
                              (size_t)spots.x[i] / BLOCK];
        const uint32_t wanted =
            (uint32_t)bake_clamp((double)(density * spots.solid_angle[i]), 0, MAX_SAMPLES);
        uint32_t seen = *count;
        while (seen < wanted && !atomic_compare_exchange_weak(count, &seen, wanted)) {
        }
    }
}

static float step_down(const bake_sphere *source, bake_block at) {
    const float *texel = bake_sphere_texel(source, at.patch, at.x, at.y);
    const size_t row = 3 * (size_t)source->image.width;
    const float across = fminf(brightness(at.x > 0 ? texel - 3 : texel),
                               brightness(at.x + 1 < source->width ? texel + 3 : texel));
    const float down = fminf(brightness(at.y > 0 ? texel - row : texel),
                             brightness(at.y + 1 < source->height ? texel + row : texel));
    return brightness(texel) - fminf(across, down);
}

static void survey_row(void *context, size_t row) {
    const sampling *s = context;
    const float *texels = bake_sphere_row_texels(&s->source, row);
    row_survey survey = {0, 0};
    for (size_t x = 0; x < s->source.width; x++) {
        const float value = brightness(texels + 3 * x);
        survey.sum += (double)value;
        survey.brightest = BAKE_MAX(survey.brightest, value);
    }
    s->rows[row] = survey;
}

static void demand_for_row(void *context, size_t row) {
    const sampling *s = context;
    const float *texels = bake_sphere_row_texels(&s->source, row);
    const float bright = 4 * s->mean;
    if (s->rows[row].brightest <= bright) {
        return;
    }
    for (bake_block at = bake_sphere_row(&s->source, row); at.x < s->source.width; at.x++) {
        if (brightness(texels + 3 * (size_t)at.x) > bright && step_down(&s->source, at) > bright) {
            demand(s, at, fminf(4 * step_down(&s->source, at) / s->mean, 1024));
        }
    }
}

/* A texel gets samples in proportion to how far it stands above a neighbour, against the whole
 * sky's mean. The demands so add up to no more than a few for each texel of the source. */
static void count_samples(sampling *s, const bake_run *run) {
    const bake_sphere *source = &s->source;
    const float ratio = bake_sphere_texel_size(&s->out) / bake_sphere_texel_size(source);
    const double usual =
        s->interpolates ? 4 : bake_clamp(4 * (double)(ratio * ratio), 8, MAX_SAMPLES);
    const size_t block_count = bake_sphere_square_count(&s->out, BLOCK);
    for (size_t i = 0; i < block_count; i++) {
        atomic_init(&s->sample_counts[i], (uint32_t)usual);
    }
    const size_t row_count = bake_sphere_row_count(source);
    bake_parallel_for(run, row_count, survey_row, s);
    double sum = 0;
    for (size_t row = 0; row < row_count; row++) {
        sum += s->rows[row].sum;
    }
    s->mean = (float)(sum / (double)row_count / source->width);
    bake_parallel_for(run, row_count, demand_for_row, s);
}

/* A texel beyond the patch's border is the one that lies in its direction. */
static const float *texel_or_beyond(const bake_sphere *source, size_t patch, int32_t x, int32_t y) {
    const float u = (2 * (float)x + 1) / (float)source->width - 1;
    const float v = (2 * (float)y + 1) / (float)source->height - 1;
    if (source->projection == BAKE_DISC ? u * u + v * v < 0.999F : fabsf(u) < 1 && fabsf(v) < 1) {
        return bake_sphere_texel(source, patch, (size_t)x, (size_t)y);
    }
    bake_spots spots = {.x = {(float)x + 0.5F}, .y = {(float)y + 0.5F}};
    bake_sphere_directions(&spots, source, patch);
    bake_sphere_locate(&spots, source);
    return bake_sphere_texel(source, (size_t)spots.patch[0], (size_t)spots.x[0],
                             (size_t)spots.y[0]);
}

static vec3 interpolate(const bake_sphere *source, size_t patch, float x, float y) {
    const int32_t left = (int32_t)(x + 0.5F) - 1;
    const int32_t top = (int32_t)(y + 0.5F) - 1;
    const double across = bake_clamp((double)x - 0.5 - left, 0, 1);
    double down = bake_clamp((double)y - 0.5 - top, 0, 1);
    if (source->projection == BAKE_CYLINDER && source->inset == 0) {
        /* A tent would give the row at a pole 13/12 of its energy. This bend takes that back. */
        down += ((top == 0) - (top + 2 == (int32_t)source->height)) * down * (1 - down) / 4;
    }
    vec3 sum = {0, 0, 0};
    for (int32_t i = 0; i < 4; i++) {
        const double weight = (i % 2 ? across : 1 - across) * (i / 2 ? down : 1 - down);
        sum = vec3_madd(sum, vec3_load(texel_or_beyond(source, patch, left + i % 2, top + i / 2)),
                        weight);
    }
    return sum;
}

/* Finds the source's colours at spots that have been located in it. */
BAKE_INLINE void look_up(lanes rgb[3], const sampling *s, const bake_spots *spots) {
    const bake_sphere *source = &s->source;
    if (s->interpolates) {
        for (size_t i = 0; i < BAKE_LANES; i++) {
            bake_lane_store(rgb, i,
                            interpolate(source, (size_t)spots->patch[i], spots->x[i], spots->y[i]));
        }
        return;
    }
    const float *corners[BAKE_COUNT_OF(source->patches)];
    for (size_t patch = 0; patch < source->patch_count; patch++) {
        corners[patch] = bake_sphere_texel(source, patch, 0, 0);
    }
    const int32_t width = (int32_t)source->image.width;
    int32_t places[BAKE_LANES];
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        places[i] = (int32_t)spots->y[i] * width + (int32_t)spots->x[i];
    }
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float *texel = corners[spots->patch[i]] + 3 * (size_t)places[i];
        rgb[0][i] = texel[0];
        rgb[1][i] = texel[1];
        rgb[2][i] = texel[2];
    }
}

/* Each lane is a texel. Its samples are a golden lattice, symmetric about its middle. They are
 * taken a few at a time, one step for all before the next, so that the processor overlaps them. */
BAKE_VECTORISED static void sample_block(const sampling *s, bake_block block, uint32_t count) {
    enum { TOGETHER = 8 };
    double sums[4][BAKE_LANES] = {{0}};
    bake_spots spots[TOGETHER];
    lanes rgb[TOGETHER][3];
    for (uint32_t first = 0; first < count; first += TOGETHER) {
        const uint32_t taken = BAKE_MIN(count - first, TOGETHER);
        for (uint32_t k = 0; k < taken; k++) {
            const double from_middle = first + k - (count - 1) / 2.0;
            const double turns = from_middle * BAKE_GOLDEN_TURNS + 0.5;
            const float x = (float)block.x + (float)(from_middle / count + 0.5);
            const float y = (float)block.y + (float)(turns - floor(turns));
#pragma omp simd
            for (int32_t i = 0; i < BAKE_LANES; i++) {
                spots[k].x[i] = x + (float)(i & 3);
                spots[k].y[i] = y + (float)(i >> 2);
                spots[k].patch[i] = 0;
            }
            bake_sphere_directions(&spots[k], &s->out, block.patch);
        }
        for (uint32_t k = 0; k < taken; k++) {
            bake_sphere_locate(&spots[k], &s->source);
        }
        for (uint32_t k = 0; k < taken; k++) {
            look_up(rgb[k], s, &spots[k]);
        }
        for (uint32_t k = 0; k < taken; k++) {
#pragma omp simd
            for (size_t i = 0; i < BAKE_LANES; i++) {
                const double weight = (double)spots[k].solid_angle[i];
                sums[0][i] += weight * (double)rgb[k][0][i];
                sums[1][i] += weight * (double)rgb[k][1][i];
                sums[2][i] += weight * (double)rgb[k][2][i];
                sums[3][i] += weight;
            }
        }
    }
    for (size_t i = 0; i < BAKE_LANES; i++) {
        if (block.x + i % BLOCK < s->out.width && block.y + i / BLOCK < s->out.height) {
            vec3_store(
                bake_sphere_texel(&s->out, block.patch, block.x + i % BLOCK, block.y + i / BLOCK),
                vec3_scale((vec3){sums[0][i], sums[1][i], sums[2][i]}, 1 / sums[3][i]));
        }
    }
}

static void sample_blocks(void *context, size_t task) {
    const sampling *s = context;
    const size_t end =
        BAKE_MIN((task + 1) * BLOCKS_PER_TASK, bake_sphere_square_count(&s->out, BLOCK));
    for (size_t i = task * BLOCKS_PER_TASK; i < end; i++) {
        sample_block(s, bake_sphere_square(&s->out, i, BLOCK), s->sample_counts[i]);
    }
}

static bool sample(sampling *s, const bake_run *run, bake_error *err) {
    const size_t block_count = bake_sphere_square_count(&s->out, BLOCK);
    s->interpolates = bake_sphere_texel_size(&s->source) > 1.4F * bake_sphere_texel_size(&s->out);
    s->sample_counts = bake_alloc(block_count, sizeof *s->sample_counts, err);
    s->rows = s->sample_counts ? bake_alloc(bake_sphere_row_count(&s->source), sizeof *s->rows, err)
                               : NULL;
    if (!s->rows) {
        free(s->sample_counts);
        return false;
    }
    count_samples(s, run);
    free(s->rows);
    bake_parallel_for(run, (block_count + BLOCKS_PER_TASK - 1) / BLOCKS_PER_TASK, sample_blocks, s);
    free(s->sample_counts);
    return true;
}

/* Whether the patches face the same ways. They may lie elsewhere in their images. */
static bool are_aligned(const bake_sphere *a, const bake_sphere *b) {
    bool aligned = a->projection == b->projection;
    for (size_t i = 0; i < 9 * (size_t)a->patch_count; i++) {
        aligned = aligned && a->patches[i / 9].axes[i / 3 % 3][i % 3] ==
                                 b->patches[i / 9].axes[i / 3 % 3][i % 3];
    }
    return aligned;
}

bool bake_resample(const bake_sky *out, const bake_sky *source, const bake_run *run,
                   bake_error *err) {
    sampling s = {.interpolates = false};
    if (!bake_sphere_of_rgb(&s.out, out, err) || !bake_sphere_of_rgb(&s.source, source, err)) {
        return false;
    }
    uint32_t factor = s.source.width / s.out.width;
    if (are_aligned(&s.out, &s.source) && can_shrink(&s.source, factor) &&
        s.source.width == factor * s.out.width && s.source.height == factor * s.out.height) {
        shrink(&s.out, &s.source, run);
        return true;
    }
    /* A far finer source is first shrunk, to texels of about half the size of out's. */
    factor = (uint32_t)(bake_sphere_texel_size(&s.out) / bake_sphere_texel_size(&s.source) / 1.9F);
    while (factor > 1 && !can_shrink(&s.source, factor)) {
        factor--;
    }
    if (factor <= 1) {
        return sample(&s, run, err);
    }
    const bake_sphere fine = s.source;
    bake_sky coarse = *source;
    bool ok = bake_image_create(&coarse.image, source->image.width / factor,
                                source->image.height / factor, 3, err) &&
              bake_sphere_of(&s.source, &coarse, err);
    if (ok) {
        shrink(&s.source, &fine, run);
        ok = sample(&s, run, err);
    }
    bake_image_free(&coarse.image);
    return ok;
}
