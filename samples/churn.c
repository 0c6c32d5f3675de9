/* A milk churn, with the maps that it ages by. */
#include "samples/samples.h"

/* Radius and height, from the middle of the base to the top of the lid's knob. */
static const double outline[][2] = {
    {0, 0},        {0.36, 0},     {0.435, 0},   {0.445, 0.03}, {0.445, 0.09}, {0.415, 0.11},
    {0.425, 0.3},  {0.43, 0.5},   {0.425, 0.7}, {0.415, 0.74}, {0.445, 0.76}, {0.445, 0.81},
    {0.415, 0.83}, {0.385, 0.95}, {0.29, 1.06}, {0.21, 1.12},  {0.2, 1.2},    {0.21, 1.26},
    {0.28, 1.3},   {0.295, 1.33}, {0.28, 1.36}, {0.17, 1.41},  {0.05, 1.42},  {0.035, 1.46},
    {0.08, 1.49},  {0.07, 1.53},  {0, 1.54}};

enum { LAST = BAKE_COUNT_OF(outline) - 1 };

static vec3 corner(size_t i) {
    const size_t k = BAKE_MIN(i, (size_t)LAST);
    return (vec3){outline[k][0], outline[k][1], 0};
}

/* v goes evenly along the outline, whose corners are rounded over a short reach. */
static vec3 churn_at(const patch *p, double u, double v) {
    (void)p;
    double total = 0;
    for (size_t i = 0; i < LAST; i++) {
        total += vec3_length(vec3_sub(corner(i + 1), corner(i)));
    }
    vec3 point = {0, 0, 0};
    double along = v * total;
    const double reach = 0.04 * smooth_step(0, 0.03, fmin(v, 1 - v)) + 1e-9;
    for (size_t i = 0; i < LAST; i++) {
        const vec3 step = vec3_sub(corner(i + 1), corner(i));
        const double ends[2] = {along, along - vec3_length(step)};
        for (size_t k = 0; k < 2; k++) {
            const double within = BAKE_MAX(reach - fabs(ends[k]), 0);
            const double ramp = fmax(ends[k], 0) + within * within * within / (6 * reach * reach);
            point = vec3_madd(point, vec3_unit(step), k ? -ramp : ramp);
        }
        along = ends[1];
    }
    const double around = 2 * BAKE_PI * fmod(u, 1);
    return (vec3){-point.x * sin(around), point.y, -point.x * cos(around)};
}

void make_churn(patch_list *list) {
    add_patch(list, (patch){"churn", churn_at, 96, 200});
}

/* Blisters of three sizes. */
vec3 churn_height(double u, double v) {
    const vec3 p = churn_at(NULL, u, v);
    double height = 0.12 + 0.09 * solid_fractal(vec3_scale(p, 45), 2);
    for (int size = 0; size < 3; size++) {
        const double near = nearest_seeds(vec3_scale(p, 11 * pow(1.9, size))).x / 0.52;
        height += 0.55 / pow(1.9, size) * pow(fmax(1 - near * near, 0), 1.5);
    }
    return (vec3){height, height, height};
}

/* Rust starts at the foot, and on the hoop and the lid's rim. */
vec3 churn_reveal(double u, double v) {
    const vec3 p = churn_at(NULL, u, v);
    const double worn = smooth_step(0.35, 0, p.y) + smooth_step(0.14, 0, fabs(p.y - 0.77)) +
                        smooth_step(0.12, 0, fabs(p.y - 1.32));
    const double time = 0.72 - 0.25 * worn + 0.42 * solid_fractal(vec3_scale(p, 4.3), 6);
    return (vec3){fmax(time, 0.1), fmax(time, 0.1), fmax(time, 0.1)};
}

/* The sun bleaches its shoulders, and rain runs down it in streaks. */
vec3 churn_velocity(double u, double v) {
    const vec3 p = churn_at(NULL, u, v);
    const double rate = 0.3 + 0.2 * smooth_step(0.8, 1.1, p.y) +
                        0.3 * solid_fractal((vec3){14 * p.x, 1.2 * p.y, 14 * p.z}, 3);
    return (vec3){rate, rate, rate};
}
