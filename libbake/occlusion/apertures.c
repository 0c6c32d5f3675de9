/* The caps come from matching pursuit (Mallat and Zhang 1993). The residual starts as each ray's
 * openness. Each new cap is the one that takes most from the residual's sum of squares, and is then
 * subtracted from it. A cap over a negative residual gets a negative weight: it blocks light. */
#include "occlusion/apertures.h"

/* A cap's radius is one of RINGS steps up to a hemisphere. The search tries about STARTS axes, and
 * each cap is then fitted again SWEEPS times. */
enum { RINGS = 48, STARTS = 40, SWEEPS = 3 };

/* A cap that takes less from the mean squared error is not worth having. */
#define LEAST_GAIN 5e-4

typedef struct pursuit {
    /* The traced directions. `used` holds what the caps so far leave of each ray's openness. */
    bake_bundle *residual;
    const bake_directions *directions;
    vec3 normal;
} pursuit;

typedef struct candidate {
    vec3 axis;
    /* The radius, in rings about the axis. Rings are evenly spaced in the length of the chord. */
    int32_t ring_count;
    /* The mean residual in the cap, and what subtracting it takes from the sum of squares. */
    double weight, gain;
} candidate;

/* Gives the ring about `axis` that each direction lies in; RINGS or more is outside its
 * hemisphere. */
BAKE_INLINE void find_rings(int32_t rings[BAKE_LANES], const bake_bundle *bundle, vec3 axis) {
    const float x = (float)axis.x;
    const float y = (float)axis.y;
    const float z = (float)axis.z;
#pragma omp simd
    for (size_t i = 0; i < BAKE_LANES; i++) {
        const float away = 1 - x * bundle->direction[0][i] - y * bundle->direction[1][i] -
                           z * bundle->direction[2][i];
        rings[i] = (int32_t)(sqrtf(BAKE_MAX(away, 0.0F)) * RINGS);
    }
}

/* Returns the cap about `axis` with the most gain, judged by `lane_count` lanes of each bundle. */
BAKE_VECTORISED static candidate best_cap_about(const pursuit *p, vec3 axis, size_t lane_count) {
    float sums[2 * RINGS][2] = {{0}};
    for (size_t b = 0; b < p->directions->bundle_count; b++) {
        int32_t rings[BAKE_LANES];
        find_rings(rings, &p->residual[b], axis);
        for (size_t i = 0; i < lane_count; i++) {
            sums[rings[i]][0] += p->residual[b].used[i];
            sums[rings[i]][1] += p->directions->bundles[b].used[i];
        }
    }
    candidate best = {axis};
    float sum = 0;
    float count = 1e-6F;
    for (int32_t ring = 0; ring < RINGS; ring++) {
        sum += sums[ring][0];
        count += sums[ring][1];
        if ((double)(sum * sum) > best.gain * (double)count) {
            best = (candidate){axis, ring + 1, (double)(sum / count), (double)(sum * sum / count)};
        }
    }
    return best;
}

static candidate better(candidate a, candidate b) {
    return b.gain > a.gain * 1.000001 ? b : a;
}

/* Moves the axis by `step` radians in whichever of four directions gains most, and halves the step
 * when none gains. */
static candidate polish(const pursuit *p, candidate best, double step) {
    for (int round = 0; round < 12 && step > 0.015; round++) {
        const candidate from = best;
        const vec3 first = vec3_perpendicular(from.axis);
        for (int i = 0; i < 4; i++) {
            const vec3 side = i < 2 ? first : vec3_cross(from.axis, first);
            best = better(
                best, best_cap_about(p, vec3_unit(vec3_madd(from.axis, side, i % 2 ? step : -step)),
                                     BAKE_LANES));
        }
        step *= best.gain > from.gain ? 1 : 0.5;
    }
    return best;
}

/* Returns the best cap about three axes: the normal, the best of a rough search over the bundles,
 * and the bundle with the largest residual, which may be a small window. */
static candidate search(const pursuit *p) {
    const size_t count = p->directions->bundle_count;
    const size_t stride = count / STARTS + 1;
    candidate rough = {p->normal};
    size_t fullest = 0;
    double most = 0;
    for (size_t b = 0; b < count; b++) {
        if (b % stride == 0) {
            rough =
                better(rough, best_cap_about(p, bake_lane_load(p->residual[b].direction, 0), 4));
        }
        double sum = 0;
        for (size_t i = 0; i < BAKE_LANES; i++) {
            sum += (double)p->residual[b].used[i];
        }
        fullest = fabs(sum) > most ? b : fullest;
        most = fmax(most, fabs(sum));
    }
    const vec3 starts[3] = {p->normal, rough.axis,
                            bake_lane_load(p->residual[fullest].direction, 0)};
    candidate best = {p->normal};
    for (size_t i = 0; i < 3; i++) {
        best = better(best, best_cap_about(p, starts[i], BAKE_LANES));
    }
    return best;
}

/* Subtracts a cap from the residual, or with a sign of -1 puts it back. Returns the residual's sum
 * of squares. */
static double take(const pursuit *p, const candidate *cap, double sign) {
    double squares = 0;
    for (size_t b = 0; b < p->directions->bundle_count; b++) {
        int32_t rings[BAKE_LANES];
        find_rings(rings, &p->residual[b], cap->axis);
        for (size_t i = 0; i < BAKE_LANES; i++) {
            float *residual = &p->residual[b].used[i];
            *residual -= rings[i] < cap->ring_count
                             ? (float)(sign * cap->weight) * p->directions->bundles[b].used[i]
                             : 0;
            squares += (double)(*residual * *residual);
        }
    }
    return squares;
}

static void fit_caps(bake_visibility *out, const pursuit *p, uint32_t cap_count) {
    const double least = LEAST_GAIN * p->directions->bundle_count * BAKE_LANES;
    candidate caps[BAKE_MAX_CAPS] = {{p->normal}, {p->normal}, {p->normal}, {p->normal}};
    double error = take(p, caps, 1);
    uint32_t count = 0;
    for (; count < cap_count && error > least; count++) {
        const candidate found = search(p);
        if (found.gain < least / 4) {
            break;
        }
        caps[count] = found.gain > 0.9999 * error ? found : polish(p, found, 0.16);
        error = take(p, &caps[count], 1);
    }
    /* Each cap is fitted again to what the others leave. */
    for (uint32_t i = 0; count > 1 && i < SWEEPS * count; i++) {
        candidate *cap = &caps[i % count];
        (void)take(p, cap, -1);
        *cap = polish(p, best_cap_about(p, cap->axis, BAKE_LANES), i < count ? 0.08 : 0.02);
        (void)take(p, cap, 1);
    }
    for (size_t k = 0; k < BAKE_MAX_CAPS; k++) {
        vec3_store(out->caps[k], caps[k].axis);
        out->caps[k][3] = (float)acos(1 - pow((double)caps[k].ring_count / RINGS, 2));
        out->weights[k] = (float)caps[k].weight;
    }
}

/* Projects an evenly open hemisphere in closed form, and sums over the rays only their differences
 * from the mean openness. That leaves less noise. */
static void fit_harmonics(bake_visibility *out, const pursuit *p) {
    double open[BAKE_HARMONIC_TERMS] = {0};
    double all[BAKE_HARMONIC_TERMS] = {0};
    double basis[BAKE_HARMONIC_TERMS];
    for (size_t i = 0; i < (size_t)p->directions->bundle_count * BAKE_LANES; i++) {
        bake_bundle *bundle = &p->residual[i / BAKE_LANES];
        bake_harmonic_basis(basis, bake_lane_load(bundle->direction, i % BAKE_LANES));
        for (size_t k = 0; k < BAKE_HARMONIC_TERMS; k++) {
            open[k] += basis[k] * (double)bundle->used[i % BAKE_LANES];
            all[k] +=
                basis[k] * (double)p->directions->bundles[i / BAKE_LANES].used[i % BAKE_LANES];
        }
    }
    const double mean = open[0] / all[0];
    bake_harmonic_basis(basis, p->normal);
    for (size_t k = 0; k < BAKE_HARMONIC_TERMS; k++) {
        const double band = k ? (k < 4) * BAKE_PI : 2 * BAKE_PI;
        out->harmonics[k] = (float)(mean * band * basis[k] +
                                    (open[k] - mean * all[k]) * 2 * BAKE_PI * basis[0] / all[0]);
    }
}

void bake_fit_visibility(bake_visibility *visibility, bake_bundle *seen,
                         const bake_directions *directions, vec3 normal, uint32_t cap_count) {
    const pursuit p = {seen, directions, normal};
    fit_harmonics(visibility, &p);
    fit_caps(visibility, &p, cap_count);
}
