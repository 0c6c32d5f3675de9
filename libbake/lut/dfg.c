#include "core/series.h"
#include "lut/functions.h"

/* As bake-cube's. */
#define LEAST_SHEEN_ROUGHNESS 0.07

enum { SHEEN_RINGS = 96 };

void bake_dfg_spiral_init(bake_dfg_spiral *spiral) {
    for (size_t i = 0; i < BAKE_DFG_SAMPLES; i++) {
        const double turn = BAKE_PI * fmod(BAKE_GOLDEN_TURNS * ((double)i + 0.5), 1);
        spiral->cosines[i] = (float)cos(turn);
        spiral->sines[i] = (float)sin(turn);
    }
}

/* Smith's 1 + 2 Lambda, times the cosine (Heitz 2014, Understanding the Masking-Shadowing
 * Function). */
BAKE_INLINE float stretched(float cosine, float alpha) {
    return sqrtf(alpha * alpha + (1 - alpha * alpha) * cosine * cosine);
}

static double sum_of(const lanes values) {
    double sum = 0;
    for (size_t lane = 0; lane < BAKE_LANES; lane++) {
        sum += (double)values[lane];
    }
    return sum;
}

/* Samples the visible normals, as a cap of the stretched view's mirror directions (Dupuy and
 * Benyoub 2023). Each sample then weighs G2 / G1, which is at most 1. The cap's rim stands for the
 * long tail of steep facets, so the samples crowd there. */
BAKE_VECTORISED static void integrate_ggx(lanes sums[2], const bake_dfg_spiral *spiral,
                                          float n_dot_v, float alpha) {
    const float across = sqrtf(1 - n_dot_v * n_dot_v);
    const float masking = stretched(n_dot_v, alpha);
    const float round_x = alpha * across / masking;
    const float round_z = n_dot_v / masking;
    for (int first = 0; first < BAKE_DFG_SAMPLES; first += BAKE_LANES) {
#pragma omp simd
        for (int lane = 0; lane < BAKE_LANES; lane++) {
            const float root = ((float)(first + lane) + 0.5F) / BAKE_DFG_SAMPLES;
            const float z = root * root * (1 + round_z);
            const float ring = sqrtf((1 + round_z - z) * BAKE_MAX(1 - round_z + z, 0.0F));
            const float x = alpha * (round_x + ring * spiral->cosines[first + lane]);
            const float y = alpha * ring * spiral->sines[first + lane];
            const float scale = 1 / sqrtf(x * x + y * y + z * z);
            const float v_dot_h = (across * x + n_dot_v * z) * scale;
            const float n_dot_l = BAKE_MAX(2 * v_dot_h * z * scale - n_dot_v, 0.0F);
            const float weight = 2 * root * n_dot_l * (n_dot_v + masking) /
                                 (n_dot_l * masking + n_dot_v * stretched(n_dot_l, alpha));
            const float away = BAKE_MAX(1 - v_dot_h, 0.0F);
            const float fresnel = away * away * away * away * away;
            sums[0][lane] += weight * (1 - fresnel);
            sums[1][lane] += weight * fresnel;
        }
    }
}

/* The distribution of Estevez and Kulla 2017, with the visibility of Neubelt and Pettineo 2013. It
 * runs over rings of half vectors, where they matter, and over the arc of each that reflects
 * upwards. dl = 4 v.h dh. */
BAKE_VECTORISED static void integrate_sheen(lanes sums, float n_dot_v, float alpha) {
    const float across = sqrtf(1 - n_dot_v * n_dot_v);
    const float lowest = sqrtf((1 - across) / 2);
    const float span = BAKE_MIN(sqrtf(lowest * lowest + 28 * alpha), 1.0F) - lowest;
    for (int first = 0; first < SHEEN_RINGS; first += BAKE_LANES) {
        lanes cosines;
        lanes sines;
        lanes arcs;
        lanes weights;
#pragma omp simd
        for (int lane = 0; lane < BAKE_LANES; lane++) {
            const float root = ((float)(first + lane) + 0.5F) / SHEEN_RINGS;
            const float z = lowest + span * root * root;
            const float sine = sqrtf(1 - z * z);
            const float edge = n_dot_v * (0.5F / z - z);
            const float reach = across * sine;
            cosines[lane] = z;
            sines[lane] = reach;
            arcs[lane] = bake_atan2_pi(sqrtf(BAKE_MAX(reach * reach - edge * edge, 0.0F)), edge);
            weights[lane] = (2 + 1 / alpha) * bake_power(sine, 1 / alpha) * arcs[lane] * span * 2 *
                            root / (SHEEN_RINGS * 32);
        }
        for (int step = 0; step < 32; step++) {
#pragma omp simd
            for (int lane = 0; lane < BAKE_LANES; lane++) {
                const float v_dot_h =
                    n_dot_v * cosines[lane] +
                    sines[lane] * bake_cos_pi(arcs[lane] * ((float)step + 0.5F) / 32);
                const float n_dot_l = BAKE_MAX(2 * v_dot_h * cosines[lane] - n_dot_v, 0.0F);
                sums[lane] +=
                    weights[lane] * n_dot_l * v_dot_h / (n_dot_l + n_dot_v - n_dot_l * n_dot_v);
            }
        }
    }
}

vec3 bake_dfg_at(const bake_dfg_spiral *spiral, double n_dot_v, double perceptual_roughness) {
    lanes sums[3] = {{0}};
    integrate_ggx(sums, spiral, (float)n_dot_v, (float)pow(perceptual_roughness, 2));
    integrate_sheen(sums[2], (float)n_dot_v,
                    (float)pow(fmax(perceptual_roughness, LEAST_SHEEN_ROUGHNESS), 2));
    return (vec3){sum_of(sums[0]) / BAKE_DFG_SAMPLES, sum_of(sums[1]) / BAKE_DFG_SAMPLES,
                  sum_of(sums[2])};
}
