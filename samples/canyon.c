/* A terrain of terraced mesas, cut by a winding river. Its one chart is the view from above. */
#include "samples/samples.h"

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
