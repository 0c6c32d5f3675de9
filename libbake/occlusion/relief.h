/* The points of a detailed surface that a tile's texels show. The surface is a high mesh, or the
 * baked mesh itself if that is dense. Projecting a texel costs as much as several rays, so it is
 * done once, and both passes and the normal map read the result from here.
 *
 * Side by side, the points are a height field of the surface at the map's own resolution. Most of
 * the fine detail in a sculpt's occlusion comes from the bumps within a few texels, and the horizon
 * of that height field predicts it for far less than a ray (as in Bavoil, Sainz and Dimitrov 2008,
 * Image-Space Horizon-Based Ambient Occlusion). The prediction is only a guide: reconstruct.c takes
 * it away from what the rays found, shares the smooth remainder between texels, and adds it back.
 * So a wrong guide costs rays, and does not shift the result. */
#ifndef BAKE_OCCLUSION_RELIEF_H
#define BAKE_OCCLUSION_RELIEF_H

#include "occlusion/tile.h"

/* What is kept for each texel. The first three are vectors in scene space, and take three rows. */
enum {
    BAKE_RELIEF_POSITION,
    BAKE_RELIEF_NORMAL = BAKE_RELIEF_POSITION + 3,
    BAKE_RELIEF_PLANE = BAKE_RELIEF_NORMAL + 3,
    BAKE_RELIEF_CLEARANCE = BAKE_RELIEF_PLANE + 3,
    /* How far outside the low mesh the point lies. */
    BAKE_RELIEF_HEIGHT,
    /* 1 if the high mesh was not found, and the point is the low mesh's own; else 0. */
    BAKE_RELIEF_MISSED,
    /* About how many of the high mesh's triangles the texel covers. */
    BAKE_RELIEF_TRIANGLES,
    BAKE_RELIEF_ROWS
};

struct bake_relief {
    float rows[BAKE_RELIEF_ROWS][BAKE_TILE_TEXELS];
};

BAKE_INLINE vec3 bake_relief_vector(const bake_relief *relief, size_t row, size_t texel) {
    return (vec3){(double)relief->rows[row][texel], (double)relief->rows[row + 1][texel],
                  (double)relief->rows[row + 2][texel]};
}

/* Fills a tile's relief for each texel that has an owner, through the projection if there is one.
 */
void bake_relief_project(const bake_tile *tile, const bake_tile_source *source);

/* Fills a tile's relief from those of the four tiles that are centred on its corners. */
void bake_relief_copy(const bake_tile *tile, const bake_tile *const corners[4]);

/* A guide covers a tile and this many texels around it. */
enum { BAKE_GUIDE_APRON = 8, BAKE_GUIDE_SIDE = BAKE_TILE + 2 * BAKE_GUIDE_APRON };

/* The terms that the nearby relief alone would give, less those of a wholly open point. */
typedef struct bake_guide {
    float terms[BAKE_TERMS][BAKE_GUIDE_SIDE][BAKE_GUIDE_SIDE];
} bake_guide;

/* Makes the guide for the tile whose corners these four are centred on. `regions` has each low
 * triangle's smooth region; a texel of one region is no horizon for a texel of another. */
void bake_relief_guide(bake_guide *guide, const bake_tile *const corners[4],
                       const uint32_t *regions, const bake_gatherer *gatherer);

#endif
