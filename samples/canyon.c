/* A terrain of terraced mesas, cut by a winding river. Its one chart is the view from above. */
#include "samples/patches.h"

static double smooth_step(double low, double high, double x) {
    const double t = bake_clamp((x - low) / (high - low), 0, 1);
    return t * t * (3 - 2 * t);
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

static double fractal(double x, double y, int octaves) {
    double sum = 0;
    for (int octave = 0; octave < octaves; octave++) {
        const double scale = ldexp(1, octave);
        sum += noise(scale * x + 17.3 * octave, scale * y - 5.1 * octave) / scale;
    }
    return sum;
}

static vec3 terrain(const patch *p, double u, double v) {
    (void)p;
    const double river =
        fabs(u - 0.5 - 0.17 * sin(7.5 * v + 0.6) + 0.16 * fractal(4 * u + 9, 4 * v, 4));
    const double gullies = fabs(fractal(3.5 * u, 3.5 * v + 31, 4));
    const double land =
        smooth_step(0.01, 0.24, river) * (0.42 + 0.58 * smooth_step(0, 0.3, gullies));
    const double steps = 4 * land;
    const double terraced = (floor(steps) + smooth_step(0.15, 0.85, steps - floor(steps))) / 4;
    const double height = 0.11 * (0.7 * terraced + 0.3 * land) + 0.006 * fractal(14 * u, 14 * v, 3);
    return vec3_scale((vec3){u - 0.5, height, 0.5 - v}, 1000);
}

void make_canyon(patch_list *list) {
    add_patch(list, (patch){"canyon", terrain, .columns = 256, .rows = 256});
}
