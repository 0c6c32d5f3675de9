/* A height map as a surface, with a vertex for each texel. Its unit is the texel; x grows with the
 * column and z with the row, from the map's middle. */
#ifndef BAKE_CORE_TERRAIN_H
#define BAKE_CORE_TERRAIN_H

#include "core/image.h"
#include "core/maths.h"

typedef struct bake_terrain {
    /* One channel, at least 2x2. */
    const bake_image *heights;
    /* How tall a height of 1 is. */
    double scale;
} bake_terrain;

BAKE_INLINE vec3 bake_terrain_point(const bake_terrain *terrain, size_t x, size_t y) {
    const bake_image *h = terrain->heights;
    return (vec3){(double)x - (h->width - 1) / 2.0, (double)*bake_texel(h, x, y) * terrain->scale,
                  (double)y - (h->height - 1) / 2.0};
}

BAKE_INLINE vec3 bake_terrain_normal(const bake_terrain *terrain, size_t x, size_t y) {
    const bake_image *h = terrain->heights;
    const vec3 across = vec3_sub(bake_terrain_point(terrain, BAKE_MIN(x + 1, h->width - 1), y),
                                 bake_terrain_point(terrain, x - (x > 0), y));
    const vec3 down = vec3_sub(bake_terrain_point(terrain, x, BAKE_MIN(y + 1, h->height - 1)),
                               bake_terrain_point(terrain, x, y - (y > 0)));
    return vec3_unit(vec3_cross(down, across));
}

#endif
