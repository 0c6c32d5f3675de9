/* Three bands of spherical harmonics. */
#include "core/error.h"
#include "core/parallel.h"
#include "cube/lookup.h"

#include <stdlib.h>

enum { TERMS = 9, PROBES = 16384 };

static const size_t band_of[TERMS] = {0, 1, 1, 1, 2, 2, 2, 2, 2};

/* Ramamoorthi and Hanrahan 2001 give band weights pi, 2pi/3, pi/4. We store E/pi, so shaders apply
 * only albedo. */
static const double cosine_lobe[3] = {1, 2.0 / 3, 1.0 / 4};

typedef double coefficients[TERMS][3];

BAKE_INLINE void evaluate_basis(float basis[TERMS][BAKE_LANES], const bake_spots *spots) {
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float x = spots->direction[0][i];
        const float y = spots->direction[1][i];
        const float z = spots->direction[2][i];
        basis[0][i] = 0.28209479F;
        basis[1][i] = 0.48860251F * y;
        basis[2][i] = 0.48860251F * z;
        basis[3][i] = 0.48860251F * x;
        basis[4][i] = 1.09254843F * x * y;
        basis[5][i] = 1.09254843F * y * z;
        basis[6][i] = 0.31539157F * (3 * z * z - 1);
        basis[7][i] = 1.09254843F * x * z;
        basis[8][i] = 0.54627422F * (x * x - y * y);
    }
}

vec3 bake_harmonics_lookup(const bake_harmonics *harmonics, vec3 direction) {
    bake_spots spots = {.x = {0}};
    float basis[TERMS][BAKE_LANES];
    bake_lane_store(spots.direction, 0, direction);
    evaluate_basis(basis, &spots);
    vec3 sum = {0, 0, 0};
    for (size_t k = 0; k < TERMS; k++) {
        sum = vec3_madd(sum, vec3_load(harmonics->coefficients[k]), (double)basis[k][0]);
    }
    return sum;
}

typedef struct row_sums {
    coefficients sums;
    double solid_angle;
} row_sums;

typedef struct projecting {
    const bake_sphere *sphere;
    /* For each row of each patch. */
    row_sums *rows;
} projecting;

BAKE_VECTORISED static void project_row(row_sums *row, const bake_sphere *sphere,
                                        bake_block block) {
    float sums[TERMS][3][BAKE_LANES] = {{{0}}};
    float angles[BAKE_LANES] = {0};
    for (; block.x < sphere->width; block.x += BAKE_LANES) {
        bake_spots spots;
        float rgb[3][BAKE_LANES];
        float basis[TERMS][BAKE_LANES];
        bake_sphere_texels(&spots, sphere, block);
        bake_sphere_colours(rgb, sphere, block);
        evaluate_basis(basis, &spots);
        for (size_t k = 0; k < 3 * (size_t)TERMS; k++) {
#pragma omp simd
            for (size_t i = 0; i < BAKE_LANES; i++) {
                sums[k / 3][k % 3][i] += basis[k / 3][i] * rgb[k % 3][i] * spots.solid_angle[i];
            }
        }
        for (size_t i = 0; i < BAKE_LANES; i++) {
            angles[i] += spots.solid_angle[i];
        }
    }
    for (size_t i = 0; i < BAKE_LANES; i++) {
        for (size_t k = 0; k < 3 * (size_t)TERMS; k++) {
            row->sums[k / 3][k % 3] += (double)sums[k / 3][k % 3][i];
        }
        row->solid_angle += (double)angles[i];
    }
}

static void project_item(void *context, size_t item) {
    const projecting *p = context;
    project_row(&p->rows[item], p->sphere, bake_sphere_row(p->sphere, item));
}

static bool project(coefficients out, const bake_sphere *sphere, const bake_run *run,
                    bake_error *err) {
    const size_t row_count = bake_sphere_row_count(sphere);
    projecting p = {sphere, bake_alloc(row_count, sizeof *p.rows, err)};
    if (!p.rows ||
        !bake_steps_for(&(bake_steps){*run, row_count}, row_count, project_item, &p, err)) {
        free(p.rows);
        return false;
    }
    double solid_angle = 0;
    for (size_t row = 0; row < row_count; row++) {
        solid_angle += p.rows[row].solid_angle;
    }
    for (size_t k = 0; k < 3 * (size_t)TERMS * row_count; k++) {
        out[k / 3 % TERMS][k % 3] +=
            p.rows[k / 3 / TERMS].sums[k / 3 % TERMS][k % 3] * (4 * BAKE_PI / solid_angle);
    }
    free(p.rows);
    return true;
}

/* Bands of 1, w and w^3 are a Gaussian blur on the sphere, and more of it never lowers a minimum.
 * Returns the largest w, up to limit, that leaves this irradiance above the margin. That margin is
 * more than the irradiance can dip between the probes. */
static double lower_window(const double bands[3], double limit) {
    const double constant = bands[0] * (1 - 0.002);
    if (constant + limit * (bands[1] + limit * limit * bands[2]) >= 0) {
        return limit;
    }
    double low = 0;
    for (int step = 0; step < 24; step++) {
        const double w = (low + limit) / 2;
        *(constant + w * (bands[1] + w * w * bands[2]) >= 0 ? &low : &limit) = w;
    }
    return low;
}

static double find_window(coefficients radiance) {
    double window = 1;
    for (size_t first = 0; first < PROBES; first += BAKE_LANES) {
        bake_spots spots;
        float basis[TERMS][BAKE_LANES];
        for (size_t i = 0; i < BAKE_LANES; i++) {
            const double z = (2 * (double)(first + i) + 1) / PROBES - 1;
            const double angle = 2.399963229728653 * (double)(first + i);
            spots.direction[0][i] = (float)(sqrt(1 - z * z) * cos(angle));
            spots.direction[1][i] = (float)(sqrt(1 - z * z) * sin(angle));
            spots.direction[2][i] = (float)z;
        }
        evaluate_basis(basis, &spots);
        for (size_t k = 0; k < 3 * (size_t)BAKE_LANES; k++) {
            double bands[3] = {0, 0, 0};
            for (size_t term = 0; term < TERMS; term++) {
                bands[band_of[term]] +=
                    cosine_lobe[band_of[term]] * radiance[term][k % 3] * (double)basis[term][k / 3];
            }
            window = lower_window(bands, window);
        }
    }
    return window;
}

bake_harmonics_options bake_harmonics_defaults(void) {
    return (bake_harmonics_options){.irradiance = true, .windowed = true};
}

bool bake_sky_harmonics(bake_harmonics *harmonics, const bake_sky *sky,
                        const bake_harmonics_options *options, bake_error *err) {
    bake_sphere sphere;
    coefficients radiance = {{0}};
    if (!BAKE_GIVEN(harmonics, err) || !BAKE_GIVEN(options, err) ||
        !bake_sphere_of_rgb(&sphere, sky, err) || !project(radiance, &sphere, &options->run, err)) {
        return false;
    }
    if (!isfinite(radiance[0][0] + radiance[0][1] + radiance[0][2])) {
        return BAKE_FAIL(err, DAMAGED, "the sky is not finite; bake_sky_prepare repairs it");
    }
    const double w = options->windowed ? find_window(radiance) : 1;
    vec3_store(harmonics->window, (vec3){1, w, w * w * w});
    for (size_t term = 0; term < TERMS; term++) {
        const size_t band = band_of[term];
        const double *rgb = radiance[term];
        vec3_store(harmonics->coefficients[term],
                   vec3_scale((vec3){rgb[0], rgb[1], rgb[2]},
                              (double)harmonics->window[band] *
                                  (options->irradiance ? cosine_lobe[band] : 1)));
    }
    return true;
}
