#include "samples/samples.h"

#include "core/colour.h"

double smooth_step(double low, double high, double x) {
    const double t = bake_clamp((x - low) / (high - low), 0, 1);
    return t * t * (3 - 2 * t);
}

vec3 blend(vec3 a, vec3 b, double t) {
    return vec3_madd(a, vec3_sub(b, a), t);
}

vec3 in_srgb(vec3 linear) {
    return (vec3){(double)bake_to_srgb((float)linear.x), (double)bake_to_srgb((float)linear.y),
                  (double)bake_to_srgb((float)linear.z)};
}

/* Gradient noise, from about -0.7 to 0.7. */
static double noise(double x, double y) {
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double cell_x = floor(x) + (corner & 1);
        const double cell_y = floor(y) + (corner >> 1);
        const double angle =
            2 * BAKE_PI *
            bake_hash_unit(bake_hash((uint32_t)(int32_t)cell_x, (uint32_t)(int32_t)cell_y));
        sum += smooth_step(1, 0, fabs(x - cell_x)) * smooth_step(1, 0, fabs(y - cell_y)) *
               (cos(angle) * (x - cell_x) + sin(angle) * (y - cell_y));
    }
    return sum;
}

double fractal(double x, double y, int octaves) {
    double sum = 0;
    for (int octave = 0; octave < octaves; octave++) {
        const double scale = ldexp(1, octave);
        sum += noise(scale * x + 17.3 * octave, scale * y - 5.1 * octave) / scale;
    }
    return sum;
}

double solid_fractal(vec3 p, int octaves) {
    return 0.6 *
           (fractal(p.x + 0.4 * p.z, p.y, octaves) + fractal(p.y + 0.4 * p.x + 9, p.z, octaves) +
            fractal(p.z + 0.4 * p.y, p.x + 23, octaves));
}

vec3 nearest_seeds(vec3 p) {
    vec3 near = {9, 9, 0};
    for (int i = 0; i < 27; i++) {
        const int steps[3] = {i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
        const vec3 cell = {floor(p.x) + steps[0], floor(p.y) + steps[1], floor(p.z) + steps[2]};
        const uint32_t hash =
            bake_hash(bake_hash((uint32_t)(int32_t)cell.x, (uint32_t)(int32_t)cell.y),
                      (uint32_t)(int32_t)cell.z);
        const vec3 seed = {bake_hash_unit(hash), bake_hash_unit(bake_hash(hash, 1)),
                           bake_hash_unit(bake_hash(hash, 2))};
        const double distance = vec3_length(vec3_sub(vec3_add(cell, seed), p));
        near = (vec3){fmin(near.x, distance), fmin(near.y, fmax(near.x, distance)), 0};
    }
    return near;
}
