/* Reading a sky as a GPU does. A cube is an RGB column of its faces. */
#ifndef BAKE_CUBE_LOOKUP_H
#define BAKE_CUBE_LOOKUP_H

#include "cube/sphere.h"

typedef struct bake_cube_sample {
    vec3 colour;
    /* The largest value in the texels that were blended. */
    double peak;
    /* Whether it draws on a texel past a corner, which OpenGL leaves to each GPU to make up. */
    bool is_past_corner;
} bake_cube_sample;

/* Trilinear and seamless. */
bake_cube_sample bake_cube_lookup(const bake_image *levels, uint32_t level_count, vec3 direction,
                                  double level);

/* Of a place on a face, in texels from its corner. */
vec3 bake_cube_direction(const bake_image *cube, size_t face, double x, double y);

/* The texel at x and y on a face. Past one of its edges, that of the face there. */
vec3 bake_cube_texel(const bake_image *cube, size_t face, int32_t x, int32_t y);

vec3 bake_harmonics_lookup(const bake_harmonics *harmonics, vec3 direction);

#endif
