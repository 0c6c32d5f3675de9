/* A round temple on a plaza: hard edges, contact shadows, many parts and many charts. */
#include "samples/samples.h"

enum { COLUMNS = 10, FLUTES = 12 };

/* Profiles are radius and height, with the solid to their left. */
static const double steps[][2] = {{3.3, 0}, {3.3, 0.15}, {3, 0.15},
                                  {3, 0.3}, {2.7, 0.3},  {2.7, 0.45}};
static const double lintel[][2] = {{1.9, 3.3},   {1.9, 2.85}, {2.5, 2.85}, {2.5, 3.15},
                                   {2.65, 3.15}, {2.65, 3.3}, {2.3, 3.3}};
static const double pedestal[][2] = {{0.6, 0.45}, {0.6, 0.6}, {0.35, 0.6}, {0.35, 1}, {0, 1}};
static const double base[][2] = {{0.29, 0.45}, {0.29, 0.6}, {0.15, 0.6}};
static const double capital[][2] = {{0.13, 2.7}, {0.28, 2.7}, {0.28, 2.85}};

static vec3 around(vec3 centre, double radius, double height, double turns) {
    const double angle = 2 * BAKE_PI * fmod(turns, 1);
    return vec3_add(centre, (vec3){radius * sin(angle), height, radius * cos(angle)});
}

/* A square, drawn in to the disc of radius a. */
static vec3 disc(const patch *p, double u, double v) {
    const double x = 2 * u - 1;
    const double z = 1 - 2 * v;
    const double shrink = BAKE_MAX(fabs(x), fabs(z)) / BAKE_MAX(hypot(x, z), 1e-9);
    const double roundness = BAKE_MAX(fabs(x), fabs(z));
    return vec3_madd(p->centre, (vec3){x, 0, z}, p->a * (1 + (shrink - 1) * roundness * roundness));
}

/* Turns the profile from a to b of a full turn. */
static vec3 lathe(const patch *p, double u, double v) {
    const double *point = p->profile[lround(v * p->rows)];
    return around(p->centre, point[0], point[1], p->a + u * (p->b - p->a));
}

static vec3 shaft(const patch *p, double u, double v) {
    const double flute = 1 - 0.13 * (0.5 + 0.5 * cos(2 * BAKE_PI * FLUTES * u));
    return around(p->centre, (0.22 - 0.04 * v * v) * flute, 0.6 + 2.1 * v, u);
}

/* Up the ribbed outside, through the eye and down the inside. */
static vec3 dome(const patch *p, double u, double v) {
    const double turns = p->a + u * (p->b - p->a);
    const double row = v * p->rows;
    const double half = (p->rows - 1) / 2.0;
    const bool outside = row < half + 0.5;
    const double latitude = 1.3 * (outside ? row : p->rows - row) / half;
    const double rib = 0.1 * smooth_step(1.3, 1, latitude) *
                       pow(0.5 + 0.5 * cos(2 * BAKE_PI * 2 * COLUMNS * turns), 2);
    const double radius = outside ? 2.3 + rib : 1.9;
    return around(p->centre, radius * cos(latitude), 3.3 + 0.7 * radius * sin(latitude), turns);
}

static vec3 ball(const patch *p, double u, double v) {
    return around(p->centre, p->a * sin(BAKE_PI * v), -p->a * cos(BAKE_PI * v), u);
}

#define PROFILE(points) .rows = BAKE_COUNT_OF(points) - 1, .profile = (points)

void make_rotunda(patch_list *list) {
    add_patch(list, (patch){"plaza", disc, 48, 48, .a = 4.6});
    add_patch(list, (patch){"floor", disc, 24, 24, .centre = {0, 0.45, 0}, .a = 2.705});
    for (int i = 0; i < 4; i++) {
        add_patch(list, (patch){"dome", dome, 40, 21, .a = i / 4.0, .b = (i + 1) / 4.0});
    }
    for (int i = 0; i < 4; i++) {
        add_patch(list,
                  (patch){"lintel", lathe, 40, PROFILE(lintel), .a = i / 4.0, .b = (i + 1) / 4.0});
    }
    for (int i = 0; i < COLUMNS; i++) {
        const vec3 centre = around((vec3){0, 0, 0}, 2.2, 0, (i + 0.5) / COLUMNS);
        add_patch(list, (patch){"columns", shaft, 4 * FLUTES, 6, .centre = centre});
    }
    add_patch(list, (patch){"globe", ball, 32, 16, .centre = {0, 1.58, 0}, .a = 0.6});
    for (int i = 0; i < 4; i++) {
        add_patch(list,
                  (patch){"steps", lathe, 24, PROFILE(steps), .a = i / 4.0, .b = (i + 1) / 4.0});
    }
    add_patch(list, (patch){"pedestal", lathe, 32, PROFILE(pedestal), .b = 1});
    for (int i = 0; i < COLUMNS; i++) {
        const vec3 centre = around((vec3){0, 0, 0}, 2.2, 0, (i + 0.5) / COLUMNS);
        add_patch(list, (patch){"columns", lathe, 24, PROFILE(base), .centre = centre, .b = 1});
        add_patch(list, (patch){"columns", lathe, 24, PROFILE(capital), .centre = centre, .b = 1});
    }
}
