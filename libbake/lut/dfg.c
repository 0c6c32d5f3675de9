#include "lut/dfg.h"

#include "core/maths.h"

enum { SAMPLES = 512 };

/* Smith's 1 + 2 Lambda, times the cosine (Heitz 2014, Understanding the Masking-Shadowing
 * Function). */
static double stretched(double cosine, double alpha) {
    return sqrt(alpha * alpha + (1 - alpha * alpha) * cosine * cosine);
}

/* Samples the visible normals, as a cap of the stretched view's mirror directions (Dupuy and
 * Benyoub 2023). Each sample then weighs G2 / G1, which is at most 1. */
static void integrate(float out[2], double n_dot_v, double alpha) {
    const vec3 view = {sqrt(1 - n_dot_v * n_dot_v), 0, n_dot_v};
    const vec3 round_view = vec3_unit((vec3){alpha * view.x, 0, view.z});
    const double masking = stretched(n_dot_v, alpha);
    double sums[2] = {0, 0};
    for (uint32_t i = 0; i < SAMPLES; i++) {
        const double z = 1 - (i + 0.5) / SAMPLES * (1 + round_view.z);
        const double turn = 2 * BAKE_PI * BAKE_GOLDEN_TURNS * i;
        const double ring = sqrt(1 - z * z);
        const vec3 half = vec3_unit((vec3){alpha * (round_view.x + ring * cos(turn)),
                                           alpha * ring * sin(turn), round_view.z + z});
        const double v_dot_h = vec3_dot(view, half);
        const double n_dot_l = BAKE_MAX(2 * v_dot_h * half.z - view.z, 0);
        const double weight = n_dot_l * (n_dot_v + masking) /
                              (n_dot_l * masking + n_dot_v * stretched(n_dot_l, alpha));
        const double fresnel = pow(1 - v_dot_h, 5);
        sums[0] += weight * (1 - fresnel);
        sums[1] += weight * fresnel;
    }
    out[0] = (float)(sums[0] / SAMPLES);
    out[1] = (float)(sums[1] / SAMPLES);
}

bool bake_dfg_table(bake_image *table, uint32_t size, bake_error *err) {
    if (!bake_image_create(table, size, size, 2, err)) {
        return false;
    }
    for (uint32_t y = 0; y < size; y++) {
        const double roughness = (y + 0.5) / size;
        for (uint32_t x = 0; x < size; x++) {
            integrate(bake_texel(table, x, y), (x + 0.5) / size, roughness * roughness);
        }
    }
    return true;
}
