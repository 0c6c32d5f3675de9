/* An egg of jelly: a clouded skin, veins under that, and a spotted yolk. */
#include "samples/samples.h"

static vec3 egg_at(const patch *p, double u, double v) {
    (void)p;
    const double around = 2 * BAKE_PI * fmod(u, 1);
    const double up = -cos(BAKE_PI * v);
    const double radius = sin(BAKE_PI * v) * (0.76 - 0.11 * up);
    return (vec3){-radius * sin(around), up, -radius * cos(around)};
}

void make_egg(patch_list *list) {
    add_patch(list, (patch){"egg", egg_at, 128, 96});
}

/* 1 on the walls between wavy cells. */
static double web(double u, double v, double cells, double width) {
    const vec3 p = vec3_scale(egg_at(NULL, u, v), cells);
    const vec3 wave = {solid_fractal(p, 3), solid_fractal((vec3){p.y, p.z, p.x}, 3),
                       solid_fractal((vec3){p.z, p.x, p.y}, 3)};
    const vec3 near = nearest_seeds(vec3_madd(p, wave, 0.35));
    return smooth_step(width, 0, near.y - near.x);
}

double egg_skin_opacity(double u, double v) {
    const double ends = smooth_step(0.25, 0.08, fmin(v, 1 - v));
    return fmin(0.04 + 0.9 * pow(web(u, v, 1.7, 0.09), 0.6) + 0.95 * ends, 1);
}

vec3 egg_albedo(double u, double v) {
    const double shade = solid_fractal(vec3_scale(egg_at(NULL, u, v), 9), 3);
    return in_srgb(blend((vec3){0.42, 0.33, 0.24}, (vec3){0.7, 0.62, 0.5}, 0.5 + 0.5 * shade));
}

vec3 egg_height(double u, double v) {
    const double height = 0.2 + 0.35 * web(u, v, 1.7, 0.16) +
                          0.05 * solid_fractal(vec3_scale(egg_at(NULL, u, v), 7), 2);
    return (vec3){height, height, height};
}

double egg_vein_opacity(double u, double v) {
    return fmin(0.95 * web(u, v, 2.9, 0.11) + 0.55 * web(u, v, 6.7, 0.09), 1);
}

vec3 egg_veins(double u, double v) {
    return in_srgb(
        blend((vec3){0.6, 0.03, 0.01}, (vec3){0.22, 0.003, 0.015}, web(u, v, 2.9, 0.11)));
}

vec3 egg_yolk(double u, double v) {
    const double spot = smooth_step(0.55, 0.25, nearest_seeds(vec3_scale(egg_at(NULL, u, v), 5)).x);
    return in_srgb(blend((vec3){0.95, 0.33, 0.04}, (vec3){1, 0.85, 0.3}, spot));
}
