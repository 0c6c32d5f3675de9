/* Estimating texels from their neighbours' interleaved directions, and telling where that fails. */
#ifndef BAKE_OCCLUSION_RECONSTRUCT_H
#define BAKE_OCCLUSION_RECONSTRUCT_H

#include "occlusion/tile.h"

/* How far the filter reaches; so also how far past a chart's border texels must be traced. */
enum { BAKE_FILTER_RADIUS = 2 };

typedef struct bake_estimate {
    float terms[BAKE_TERMS][BAKE_TILE_TEXELS];
    /* Whether a texel has terms at all: the filter finds all its neighbours, on one region. */
    bool known[BAKE_TILE_TEXELS];
    /* Whether they can be trusted to be as good as ray_count rays of its own, or better. */
    bool trusted[BAKE_TILE_TEXELS];
} bake_estimate;

/* Estimates a tile from the four interleaved tiles that are centred on its corners: top left, top
 * right, bottom left, bottom right. regions is bake_smooth_regions. */
void bake_reconstruct(bake_estimate *estimate, const bake_tile *const corners[4],
                      const uint32_t *regions, uint32_t ray_count);

/* Completes a tile whose texels have been traced, except the trusted ones. Where tracing bears a
 * doubted estimate out, that is kept too: it has less noise, so a false alarm leaves no speckle. */
void bake_adopt_estimate(bake_tile *tile, const bake_estimate *estimate, uint32_t ray_count);

/* How many directions each texel of the interleaved tiles traces; 0 if ray_count is too low. */
uint32_t bake_interleaved_ray_count(uint32_t ray_count);

#endif
