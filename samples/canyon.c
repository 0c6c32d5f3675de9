/* A terrain of terraced mesas, cut by a winding river. Its one chart is the view from above. */
#include "samples/samples.h"

enum { GRID = 400, TERRACES = 4 };

#define WATER_LEVEL 0.004

/* As a part of the terrain's side. */
static double height_at(double u, double v) {
    const double river =
        fabs(u - 0.5 - 0.15 * sin(7.5 * v + 0.6) + 0.1 * fractal(4 * u + 9, 4 * v, 2));
    const double washes = fabs(fractal(2.6 * u + 3, 2.6 * v + 31, 2));
    const double buttes = 0.085 * fractal(11 * u, 11 * v + 5, 4);
    const double land = bake_clamp(smooth_step(0, 0.24, river) *
                                       (0.4 + 0.62 * smooth_step(0, 0.42, washes) + 1.6 * buttes),
                                   0, 1);
    /* Each terrace is a slope of scree, a cliff and a flat top. */
    const double steps = TERRACES * land;
    const double part = steps - floor(steps);
    const double terraced =
        (floor(steps) + 0.5 * smooth_step(0, 0.8, part) + 0.5 * smooth_step(0.35, 0.9, part)) /
        TERRACES;
    const double ground = 0.115 * terraced + 0.008 * smooth_step(0, 0.04, river) +
                          0.0016 * fractal(30 * u, 30 * v, 2);
    return fmax(ground, WATER_LEVEL);
}

static vec3 terrain(const patch *p, double u, double v) {
    (void)p;
    return vec3_scale((vec3){u - 0.5, height_at(u, v), 0.5 - v}, 1000);
}

void make_canyon(patch_list *list) {
    add_patch(list, (patch){"canyon", terrain, .columns = GRID, .rows = GRID});
}

/* Strata on the slopes, sand and scrub on the flats, and green by the water. */
vec3 canyon_albedo(double u, double v) {
    const double step = 1.0 / GRID;
    const double height = height_at(u, v);
    const double slope =
        hypot(height_at(u + step, v) - height, height_at(u, v + step) - height) / step;
    const double layer = fractal(130 * height + 0.6 * fractal(9 * u, 9 * v, 2), 0.37, 3);
    vec3 colour =
        blend((vec3){0.33, 0.11, 0.055}, (vec3){0.58, 0.33, 0.18}, smooth_step(-0.45, 0.55, layer));
    const vec3 flat = blend((vec3){0.5, 0.28, 0.14}, (vec3){0.24, 0.19, 0.08},
                            smooth_step(-0.1, 0.8, fractal(60 * u, 60 * v, 4)));
    colour = blend(flat, colour, smooth_step(0.15, 0.7, slope));
    colour = blend(colour, (vec3){0.11, 0.16, 0.045},
                   smooth_step(0.014, 0.007, height + 0.005 * fractal(70 * u, 70 * v, 3)));
    colour = blend(colour, (vec3){0.04, 0.13, 0.15},
                   smooth_step(WATER_LEVEL + 0.0006, WATER_LEVEL, height));
    return in_srgb(colour);
}

/* Rubble that is too fine for the mesh, and none on the water. */
vec3 canyon_normal(double u, double v) {
    const double step = 1.0 / 2048;
    const double here = fractal(90 * u, 90 * v, 3);
    const double strength = 2.2 * smooth_step(WATER_LEVEL, 0.014, height_at(u, v));
    const vec3 normal =
        vec3_unit((vec3){strength * (here - fractal(90 * (u + step), 90 * v, 3)),
                         strength * (here - fractal(90 * u, 90 * (v + step), 3)), 1});
    return vec3_madd((vec3){0.5, 0.5, 0.5}, normal, 0.5);
}
