/* Repairing a sky's bad texels, then scaling and clamping it. */
#include "core/error.h"
#include "core/parallel.h"
#include "cube/sphere.h"

#include <stdlib.h>

/* Anything brighter counts as infinite, so that sums of it stay finite. */
#define BRIGHTEST 1e30F

typedef struct preparation {
    const bake_sphere *sphere;
    const bake_prepare_options *options;
    /* For each row of each patch. */
    bool *faulty;
} preparation;

BAKE_INLINE bool is_sound(float value) {
    return (value >= 0) & (value <= BRIGHTEST);
}

BAKE_VECTORISED static void inspect_row(const preparation *p, size_t item) {
    const float *row = bake_sphere_row_texels(p->sphere, item);
    const size_t count = 3 * (size_t)p->sphere->width;
    int faulty = 0;
#pragma omp simd reduction(| : faulty)
    for (size_t i = 0; i < count; i++) {
        faulty |= !is_sound(row[i]);
    }
    p->faulty[item] = faulty;
}

static void inspect(void *context, size_t item) {
    inspect_row(context, item);
}

typedef struct surroundings {
    float mean, brightest;
} surroundings;

/* Of the sound texels within one step, those already repaired among them. */
static surroundings look_around(const bake_sphere *sphere, bake_block at, size_t channel) {
    surroundings around = {0, 0};
    float count = 0;
    for (size_t y = at.y - (at.y > 0); y < BAKE_MIN(at.y + 2, sphere->height); y++) {
        for (size_t x = at.x - (at.x > 0); x < BAKE_MIN(at.x + 2, sphere->width); x++) {
            const float value = bake_sphere_texel(sphere, at.patch, x, y)[channel];
            if (is_sound(value)) {
                around.mean += (value - around.mean) / ++count;
                around.brightest = BAKE_MAX(around.brightest, value);
            }
        }
    }
    return around;
}

static void repair_texel(const bake_sphere *sphere, bake_block at, float typical,
                         bake_repair_counts *counts) {
    float *texel = bake_sphere_texel(sphere, at.patch, at.x, at.y);
    uint64_t *const counters[] = {NULL, &counts->slightly_negative_count, &counts->negative_count,
                                  &counts->infinite_count, &counts->nan_count};
    size_t worst = 0;
    for (size_t c = 0; c < 3; c++) {
        if (is_sound(texel[c])) {
            continue;
        }
        const surroundings around = look_around(sphere, at, c);
        size_t fault = 4;
        float value = around.mean;
        if (texel[c] > 0) {
            fault = 3;
            value = around.brightest;
        } else if (texel[c] < 0) {
            /* A codec's errors grow with the brightest colour nearby. */
            const float nearby = fmaxf(look_around(sphere, at, 1).brightest, around.brightest);
            fault = -texel[c] <= 0.02F * (typical + nearby) ? 1 : 2;
            value = 0;
        }
        texel[c] = value;
        worst = BAKE_MAX(worst, fault);
    }
    if (worst) {
        ++*counters[worst];
    }
}

static float mean_of_sound(const bake_sphere *sphere) {
    const size_t row_count = bake_sphere_row_count(sphere);
    const size_t step = 1 + row_count / 256;
    double sum = 0;
    double count = 0;
    for (size_t item = 0; item < row_count; item += step) {
        const float *row = bake_sphere_row_texels(sphere, item);
        for (size_t i = 0; i < 3 * (size_t)sphere->width; i++) {
            sum += is_sound(row[i]) ? (double)row[i] : 0;
        }
        count += 3.0 * sphere->width;
    }
    return (float)(sum / BAKE_MAX(count, 1));
}

static void repair(const preparation *p, bake_repair_counts *counts) {
    const bake_sphere *sphere = p->sphere;
    float typical = -1;
    for (size_t item = 0; item < bake_sphere_row_count(sphere); item++) {
        if (!p->faulty[item]) {
            continue;
        }
        typical = typical < 0 ? mean_of_sound(sphere) : typical;
        for (bake_block at = bake_sphere_row(sphere, item); at.x < sphere->width; at.x++) {
            repair_texel(sphere, at, typical, counts);
        }
    }
}

static void scale_row(void *context, size_t item) {
    const preparation *p = context;
    const double limit = fmin((double)p->options->clamp, (double)BRIGHTEST);
    float *row = bake_sphere_row_texels(p->sphere, item);
    for (float *texel = row; texel < row + 3 * (size_t)p->sphere->width; texel += 3) {
        const vec3 rgb = vec3_scale(vec3_load(texel), (double)p->options->scale);
        const double redder = BAKE_MAX(rgb.x, rgb.y);
        const double brightest = BAKE_MAX(redder, rgb.z);
        vec3_store(texel, brightest > limit ? vec3_scale(rgb, limit / brightest) : rgb);
    }
}

bake_prepare_options bake_prepare_defaults(void) {
    return (bake_prepare_options){.scale = 1, .clamp = INFINITY};
}

bool bake_sky_prepare(bake_sky *sky, bake_repair_counts *counts,
                      const bake_prepare_options *options, bake_error *err) {
    if (!BAKE_GIVEN(options, err)) {
        return false;
    }
    if (!is_sound(options->scale) || !(options->clamp >= 0)) {
        return BAKE_FAIL(err, USAGE, "scale and clamp must be 0 or more");
    }
    bake_sphere sphere;
    if (!bake_sphere_of_rgb(&sphere, sky, err)) {
        return false;
    }
    const size_t row_count = bake_sphere_row_count(&sphere);
    preparation p = {&sphere, options, bake_alloc(row_count, sizeof *p.faulty, err)};
    if (!p.faulty) {
        return false;
    }
    bake_repair_counts found = {0};
    if (!bake_steps_for(&(bake_steps){options->run, row_count}, row_count, inspect, &p, err)) {
        free(p.faulty);
        return false;
    }
    repair(&p, &found);
    if (options->scale != 1 || isfinite(options->clamp)) {
        bake_parallel_for(&options->run, row_count, scale_row, &p);
    }
    if (counts) {
        *counts = found;
    }
    free(p.faulty);
    return true;
}
