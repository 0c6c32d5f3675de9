#include "cube/lookup.h"

#include <assert.h>

static bake_sphere sphere_of(const bake_image *cube) {
    bake_sphere sphere;
    bake_error err;
    const bool is_cube =
        bake_sphere_of_rgb(&sphere, &(bake_sky){*cube, BAKE_LAYOUT_VERTICAL_STRIP}, &err);
    assert(is_cube);
    (void)is_cube;
    return sphere;
}

vec3 bake_cube_direction(const bake_image *cube, size_t face, double x, double y) {
    const bake_sphere sphere = sphere_of(cube);
    bake_spots spots = {.x = {(float)x}, .y = {(float)y}};
    bake_sphere_directions(&spots, &sphere, face);
    return bake_lane_load(spots.direction, 0);
}

/* Into lane 0. */
static bake_spots locate(const bake_image *cube, vec3 direction) {
    const bake_sphere sphere = sphere_of(cube);
    bake_spots spots;
    for (size_t lane = 0; lane < BAKE_LANES; lane++) {
        bake_lane_store(spots.direction, lane, direction);
    }
    bake_sphere_locate(&spots, &sphere);
    return spots;
}

/* 0 on the face, and 1 for the first texel past either edge. */
static int32_t steps_past(const bake_image *cube, int32_t index) {
    return index < 0 ? -index : BAKE_MAX(index + 1 - (int32_t)cube->width, 0);
}

vec3 bake_cube_texel(const bake_image *cube, size_t face, int32_t x, int32_t y) {
    const int32_t last = (int32_t)cube->width - 1;
    const int32_t past = BAKE_MAX(steps_past(cube, x), steps_past(cube, y));
    if (past > 0) {
        /* Only a little past the edge, where the two faces' grids still line up. */
        const bake_spots spots =
            locate(cube, bake_cube_direction(cube, face, bake_clamp(x + 0.5, -0.1, last + 1.1),
                                             bake_clamp(y + 0.5, -0.1, last + 1.1)));
        const float margin_x = fminf(spots.x[0], (float)cube->width - spots.x[0]);
        const float margin_y = fminf(spots.y[0], (float)cube->width - spots.y[0]);
        face = (size_t)spots.patch[0];
        x = (int32_t)spots.x[0];
        y = (int32_t)spots.y[0];
        int32_t *across = margin_x < margin_y ? &x : &y;
        *across = (int32_t)bake_clamp(*across == 0 ? past - 1 : last + 1 - past, 0, last);
    }
    return vec3_load(bake_texel(cube, (size_t)x, face * cube->width + (size_t)y));
}

static void add_level(bake_cube_sample *sample, const bake_image *cube, vec3 direction,
                      double share) {
    const bake_spots spots = locate(cube, direction);
    const double x = (double)spots.x[0] - 0.5;
    const double y = (double)spots.y[0] - 0.5;
    /* The 4x4 around it, since a GPU's rounding may reach one texel further. */
    for (int32_t i = 0; i < 16; i++) {
        const int32_t column = (int32_t)floor(x) - 1 + i % 4;
        const int32_t row = (int32_t)floor(y) - 1 + i / 4;
        const double off_x = fabs(x - column);
        const double off_y = fabs(y - row);
        if (BAKE_MAX(off_x, off_y) < 1.01) {
            const vec3 texel = bake_cube_texel(cube, (size_t)spots.patch[0], column, row);
            const double weight = share * BAKE_MAX(1 - off_x, 0) * BAKE_MAX(1 - off_y, 0);
            sample->colour = vec3_madd(sample->colour, texel, weight);
            sample->peak = fmax(fmax(sample->peak, texel.x), fmax(texel.y, texel.z));
            sample->is_past_corner |=
                weight > 1e-3 && steps_past(cube, column) && steps_past(cube, row);
        }
    }
}

bake_cube_sample bake_cube_lookup(const bake_image *levels, uint32_t level_count, vec3 direction,
                                  double level) {
    bake_cube_sample sample = {{0, 0, 0}};
    level = bake_clamp(level, 0, level_count - 1);
    for (uint32_t i = 0; i < level_count; i++) {
        if (fabs(level - i) < 0.9999) {
            add_level(&sample, &levels[i], direction, 1 - fabs(level - i));
        }
    }
    return sample;
}
