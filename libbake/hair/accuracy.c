/* The error of bilinear lookups, and the size that a bound on it calls for. */
#include "hair/tables.h"

#include "core/error.h"
#include "core/parallel.h"

#include <stdlib.h>

/* Each axis has so many places, each somewhere within its own step, so that no size lines up with
 * them. */
enum { STEPS = 192 };

struct bake_hair_reference {
    bake_longitudinal model;
    double thetas[2][STEPS], cosines[STEPS], phis[STEPS];
    double m[STEPS][STEPS][BAKE_HAIR_LOBES];
    float n[2][STEPS][STEPS][4];
};

static double fraction_of(uint32_t axis, uint32_t step) {
    return (step + bake_hash_unit(bake_hash(axis, step))) / STEPS;
}

static void fill_reference_row(void *context, size_t y) {
    bake_hair_reference *r = context;
    for (size_t x = 0; x < STEPS; x++) {
        bake_longitudinal_at(r->m[y][x], &r->model, r->thetas[0][x], r->thetas[1][y]);
    }
}

bake_hair_reference *bake_hair_reference_of(const bake_fibre *fibre, const bake_run *run,
                                            bake_error *err) {
    bake_hair_reference *r = bake_fibre_check(fibre, err) ? bake_alloc(1, sizeof *r, err) : NULL;
    if (!r) {
        return NULL;
    }
    for (uint32_t i = 0; i < STEPS; i++) {
        r->thetas[0][i] = BAKE_PI * (fraction_of(0, i) - 0.5);
        r->thetas[1][i] = BAKE_PI * (fraction_of(1, i) - 0.5);
        r->cosines[i] = cos(BAKE_PI / 2 * fraction_of(2, i));
        r->phis[i] = BAKE_PI * fraction_of(3, i);
    }
    bake_longitudinal_init(&r->model, fibre, run);
    bake_parallel_for(run, STEPS, fill_reference_row, r);
    if (!bake_azimuthal_rows((float *)r->n[0], (float *)r->n[1], fibre, r->cosines, STEPS, r->phis,
                             STEPS, run, err)) {
        free(r);
        return NULL;
    }
    return r;
}

typedef struct tally {
    double squares, worst, peak;
} tally;

static void count(tally *t, double value, double exact) {
    t->squares += (value - exact) * (value - exact);
    t->worst = fmax(t->worst, fabs(value - exact));
    t->peak = fmax(t->peak, exact);
}

static void settle(bake_hair_errors *errors, size_t factor, size_t lobe, const tally *t,
                   double peak) {
    errors->rms[factor][lobe] =
        fmax(errors->rms[factor][lobe], peak > 0 ? sqrt(t->squares) / STEPS / peak : 0);
    errors->max[factor][lobe] = fmax(errors->max[factor][lobe], peak > 0 ? t->worst / peak : 0);
    errors->worst_rms = fmax(errors->worst_rms, errors->rms[factor][lobe]);
}

/* A coloured lobe has the error of its worst channel, as a part of the peak of its brightest. */
bake_hair_errors bake_hair_errors_of(const bake_image *tables, bake_phi_axis axis,
                                     const bake_hair_reference *reference) {
    const bake_hair_reference *r = reference;
    bake_hair_errors errors = {.worst_rms = 0};
    for (bake_hair_lobe lobe = BAKE_LOBE_R; lobe < BAKE_HAIR_LOBES; lobe++) {
        tally m = {0};
        tally n[3] = {{0}};
        for (size_t y = 0; y < STEPS; y++) {
            for (size_t x = 0; x < STEPS; x++) {
                const float *exact = r->n[lobe == BAKE_LOBE_TRT][y][x];
                const vec3 value =
                    bake_hair_lookup_n(tables, axis, lobe, r->cosines[y], r->phis[x]);
                count(&m, bake_hair_lookup_m(tables, lobe, r->thetas[0][x], r->thetas[1][y]),
                      r->m[y][x][lobe]);
                for (size_t c = 0; c < 3; c++) {
                    count(&n[c], (const double[]){value.x, value.y, value.z}[c],
                          (double)exact[lobe == BAKE_LOBE_R ? 3 : c]);
                }
            }
        }
        settle(&errors, 0, lobe, &m, m.peak);
        for (size_t c = 0; c < 3; c++) {
            settle(&errors, 1, lobe, &n[c], fmax(n[0].peak, fmax(n[1].peak, n[2].peak)));
        }
    }
    return errors;
}

bool bake_hair_tables_within(bake_image *tables, double tolerance, const bake_fibre *fibre,
                             const bake_hair_options *options, const bake_hair_reference *reference,
                             bake_error *err) {
    bake_hair_options trial = *options;
    uint32_t too_small = 1;
    *tables = (bake_image){0};
    while (tables->width != too_small + 1) {
        trial.size = tables->width ? (too_small + tables->width) / 2 : 2 * too_small;
        bake_image image;
        if (!bake_hair_tables(&image, fibre, &trial, err)) {
            bake_image_free(tables);
            return false;
        }
        const double error = bake_hair_errors_of(&image, trial.phi_axis, reference).worst_rms;
        bake_image_free(error <= tolerance ? tables : &image);
        *tables = error <= tolerance ? image : *tables;
        too_small = error <= tolerance ? too_small : trial.size;
        if (too_small == BAKE_MAX_HAIR_SIZE) {
            return BAKE_FAIL(err, OVER_LIMIT,
                             "even a size of %d has an error of %.2g, which is past the tolerance",
                             BAKE_MAX_HAIR_SIZE, error);
        }
    }
    return true;
}
