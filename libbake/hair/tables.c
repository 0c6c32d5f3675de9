/* A row of N is a sum of Gaussians around a circle. As a cosine series it is short, since each term
 * is damped by exp(-k^2 sigma^2 / 2); so a row traces its rays once, and each texel is a dot
 * product. */
#include "hair/tables.h"

#include "core/error.h"
#include "core/lookup.h"
#include "core/parallel.h"
#include "core/series.h"

#include <stdlib.h>

/* Enough for the narrowest Gaussian that a fibre may have. */
enum { MAX_TERMS = 73 * BAKE_LANES };

typedef struct rows {
    float *n, *n_trt;
    const bake_fibre *fibre;
    const double *cosines;
    size_t phi_count, padded_count;
    /* cos(k phi), for each k and then each phi. */
    float *waves;
} rows;

/* Leaves out less than 1e-5 of the peak. */
static size_t term_count(double sigma) {
    return BAKE_MIN((size_t)(5 / sigma / BAKE_LANES + 1) * BAKE_LANES, MAX_TERMS);
}

BAKE_VECTORISED static void add_hair_ray(float terms[3][MAX_TERMS], size_t count,
                                         const bake_hair_ray *ray) {
    const float half_turns = (float)(ray->phi / BAKE_PI);
    const float shares[3] = {(float)ray->share.x, (float)ray->share.y, (float)ray->share.z};
    for (size_t first = 0; first < count; first += BAKE_LANES) {
#pragma omp simd
        for (int lane = 0; lane < BAKE_LANES; lane++) {
            const float wave = bake_cos_pi((float)((int)first + lane) * half_turns);
            terms[0][first + (size_t)lane] += shares[0] * wave;
            terms[1][first + (size_t)lane] += shares[1] * wave;
            terms[2][first + (size_t)lane] += shares[2] * wave;
        }
    }
}

/* Into every fourth float. */
BAKE_VECTORISED static void sum_hair_series(float *out, const float *terms, size_t count,
                                            const rows *r) {
    for (size_t first = 0; first < r->phi_count; first += BAKE_LANES) {
        lanes sums = {0};
        for (size_t k = 0; k < count; k++) {
            const float *waves = r->waves + k * r->padded_count + first;
#pragma omp simd
            for (size_t lane = 0; lane < BAKE_LANES; lane++) {
                sums[lane] += terms[k] * waves[lane];
            }
        }
        for (size_t lane = 0; lane < BAKE_MIN(r->phi_count - first, BAKE_LANES); lane++) {
            out[4 * (first + lane)] = BAKE_MAX(sums[lane], 0.0F);
        }
    }
}

static void fill_azimuthal_row(void *context, size_t row) {
    const rows *r = context;
    float *n = r->n + 4 * row * r->phi_count;
    float *n_trt = r->n_trt + 4 * row * r->phi_count;
    float *const outs[BAKE_HAIR_LOBES] = {n + 3, n, n_trt};
    for (bake_hair_lobe lobe = BAKE_LOBE_R; lobe < BAKE_HAIR_LOBES; lobe++) {
        const bake_fan fan = bake_fan_of(r->fibre, lobe, r->cosines[row], 1);
        const size_t count = term_count(fan.sigma);
        float terms[3][MAX_TERMS] = {{0}};
        for (uint32_t i = 0; i < fan.count; i++) {
            const bake_hair_ray ray = bake_fan_ray(&fan, i);
            add_hair_ray(terms, count, &ray);
        }
        for (size_t k = 0; k < count; k++) {
            const float damping = (float)(exp(-(double)(k * k) * fan.sigma * fan.sigma / 2) /
                                          (k ? BAKE_PI : 2 * BAKE_PI));
            terms[0][k] *= damping;
            terms[1][k] *= damping;
            terms[2][k] *= damping;
        }
        for (size_t c = 0; c < (lobe == BAKE_LOBE_R ? 1U : 3U); c++) {
            sum_hair_series(outs[lobe] + c, terms[c], count, r);
        }
    }
    for (size_t x = 0; x < r->phi_count; x++) {
        n_trt[4 * x + 3] = 1;
    }
}

bool bake_azimuthal_rows(float *n, float *n_trt, const bake_fibre *fibre, const double *cosines,
                         size_t row_count, const double *phis, size_t phi_count,
                         const bake_run *run, bake_error *err) {
    const size_t count = term_count((double)fminf(fibre->glint_radians, fibre->blur_radians));
    rows r = {.fibre = fibre,
              .cosines = cosines,
              .phi_count = phi_count,
              .padded_count = phi_count / BAKE_LANES * BAKE_LANES + BAKE_LANES};
    r.n = n;
    r.n_trt = n_trt;
    r.waves = bake_alloc(count * r.padded_count, sizeof *r.waves, err);
    if (!r.waves) {
        return false;
    }
    for (size_t x = 0; x < phi_count; x++) {
        const double twice = 2 * cos(phis[x]);
        double pair[2] = {1, twice / 2};
        for (size_t k = 0; k < count; k++) {
            r.waves[k * r.padded_count + x] = (float)pair[k % 2];
            pair[k % 2] = twice * pair[(k + 1) % 2] - pair[k % 2];
        }
    }
    const bool ok =
        bake_steps_for(&(bake_steps){*run, row_count}, row_count, fill_azimuthal_row, &r, err);
    free(r.waves);
    return ok;
}

typedef struct filling {
    bake_longitudinal m;
    bake_image table;
    double thetas[BAKE_MAX_HAIR_SIZE], cosines[BAKE_MAX_HAIR_SIZE], phis[BAKE_MAX_HAIR_SIZE];
} filling;

static void fill_longitudinal_row(void *context, size_t y) {
    const filling *f = context;
    for (size_t x = 0; x < f->table.width; x++) {
        double lobes[BAKE_HAIR_LOBES];
        bake_longitudinal_at(lobes, &f->m, f->thetas[x], f->thetas[y]);
        float *texel = bake_texel(&f->table, x, y);
        vec3_store(texel, (vec3){lobes[0], lobes[1], lobes[2]});
        texel[3] = (float)cos((f->thetas[y] - f->thetas[x]) / 2);
    }
}

bake_hair_options bake_hair_defaults(void) {
    return (bake_hair_options){.size = 512};
}

bake_image bake_hair_table_of(const bake_image *tables, bake_hair_table table) {
    return (bake_image){tables->width, tables->width, 4,
                        bake_texel(tables, 0, (size_t)table * tables->width)};
}

bool bake_hair_tables(bake_image *tables, const bake_fibre *fibre, const bake_hair_options *options,
                      bake_error *err) {
    if (!BAKE_GIVEN(tables, err)) {
        return false;
    }
    *tables = (bake_image){0};
    if (!BAKE_GIVEN(fibre, err) || !BAKE_GIVEN(options, err)) {
        return false;
    }
    const uint32_t size = options->size;
    if (size < 2 || size > BAKE_MAX_HAIR_SIZE || options->phi_axis > BAKE_PHI_LINEAR) {
        return BAKE_FAIL(err, USAGE, "size must be from 2 to %d, and phi_axis one of its two",
                         BAKE_MAX_HAIR_SIZE);
    }
    filling *f = bake_fibre_check(fibre, err) ? bake_alloc(1, sizeof *f, err) : NULL;
    bool ok = f && bake_image_create(tables, size, BAKE_HAIR_TABLES * size, 4, err);
    if (ok) {
        for (size_t i = 0; i < size; i++) {
            f->cosines[i] = ((double)i + 0.5) / size;
            f->thetas[i] = asin(2 * f->cosines[i] - 1);
            f->phis[i] = options->phi_axis == BAKE_PHI_COS ? BAKE_PI / 2 - f->thetas[i]
                                                           : BAKE_PI * (1 - f->cosines[i]);
        }
        f->table = bake_hair_table_of(tables, BAKE_TABLE_M);
        bake_longitudinal_init(&f->m, fibre, &options->run);
        bake_parallel_for(&options->run, size, fill_longitudinal_row, f);
        ok = bake_azimuthal_rows(bake_hair_table_of(tables, BAKE_TABLE_N).texels,
                                 bake_hair_table_of(tables, BAKE_TABLE_N_TRT).texels, fibre,
                                 f->cosines, size, f->phis, size, &options->run, err);
    }
    if (!ok) {
        bake_image_free(tables);
    }
    free(f);
    return ok;
}

double bake_hair_lookup_m(const bake_image *tables, bake_hair_lobe lobe, double theta_i,
                          double theta_r) {
    const bake_image table = bake_hair_table_of(tables, BAKE_TABLE_M);
    return bake_image_lookup(&table, lobe, (sin(theta_i) + 1) / 2, (sin(theta_r) + 1) / 2,
                             BAKE_WRAP_CLAMP);
}

vec3 bake_hair_lookup_n(const bake_image *tables, bake_phi_axis axis, bake_hair_lobe lobe,
                        double cos_theta_d, double phi) {
    const bake_image table =
        bake_hair_table_of(tables, lobe == BAKE_LOBE_TRT ? BAKE_TABLE_N_TRT : BAKE_TABLE_N);
    const double x = axis == BAKE_PHI_COS ? (cos(phi) + 1) / 2 : 1 - fabs(phi) / BAKE_PI;
    double rgb[3];
    for (size_t c = 0; c < 3; c++) {
        rgb[c] = lobe == BAKE_LOBE_R && c ? rgb[0]
                                          : bake_image_lookup(&table, lobe == BAKE_LOBE_R ? 3 : c,
                                                              x, cos_theta_d, BAKE_WRAP_CLAMP);
    }
    return (vec3){rgb[0], rgb[1], rgb[2]};
}
