/* Sums lights over a square of the result's texels.
 *
 * Most lights are far from a tile, and their weight hardly bends across it. Those are summed only
 * at 4x4 Chebyshev nodes, a quarter of the work, and a bicubic carries their sum to the texels, as
 * in the black-box multipole method of Fong and Darve 2009. The rest are summed at every texel. */
#ifndef BAKE_CUBE_TILE_H
#define BAKE_CUBE_TILE_H

#include "cube/lobe.h"
#include "cube/tree.h"

enum { BAKE_TILE_SIDE = 8, BAKE_TILE_TEXELS = BAKE_TILE_SIDE * BAKE_TILE_SIDE };

/* Sixteen directions, and the weighted energy that each has gathered. */
typedef struct bake_receivers {
    alignas(64) lanes direction[3];
    lanes sums[BAKE_COLOURS];
} bake_receivers;

typedef struct bake_tile {
    /* Both row by row. */
    bake_receivers texels[BAKE_TILE_TEXELS / BAKE_LANES];
    bake_receivers nodes;
    /* A ball that holds the texels' directions. */
    float middle[3];
    float radius;
    /* How far the bicubic through the nodes' directions strays from the texels'. It is large where
     * the layout has a crease or an edge in the tile. */
    float warp;
} bake_tile;

/* Lights, each named by four times its quad's index plus its lane. */
typedef struct bake_lights {
    const bake_quad *quads;
    const uint32_t *names;
    size_t count;
    /* Whether none has any slack. */
    bool are_points;
} bake_lights;

/* Sets all but the sums, for the tile at a corner. Texels past the patch's border lie on it. */
void bake_tile_aim(bake_tile *tile, const bake_sphere *sphere, bake_block corner);

void bake_tile_clear(bake_tile *tile);

/* Each adds lights to the sums: of the texels, or of the nodes. */
void bake_tile_add_near(bake_tile *tile, const bake_lobe *lobe, bake_lights lights);
void bake_tile_add_far(bake_tile *tile, const bake_lobe *lobe, bake_lights lights);

/* Adds the nodes' sums to the texels', once all lights are in. */
void bake_tile_finish(bake_tile *tile);

/* Returns the sum of a colour at a texel, counted row by row. */
BAKE_INLINE float bake_tile_sum(const bake_tile *tile, size_t texel, size_t colour) {
    return tile->texels[texel / BAKE_LANES].sums[colour][texel % BAKE_LANES];
}

#endif
