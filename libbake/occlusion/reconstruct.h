/* Estimating texels from their neighbours' interleaved directions, and telling where that fails. */
#ifndef BAKE_OCCLUSION_RECONSTRUCT_H
#define BAKE_OCCLUSION_RECONSTRUCT_H

#include "occlusion/tile.h"

/* How far the filter reaches; so also how far past a chart's border texels must be traced. */
enum { BAKE_FILTER_RADIUS = 2 };

/* Fills every term of tile from the four interleaved tiles that are centred on its corners: top
 * left, top right, bottom left, bottom right. Marks the texels whose terms can be trusted to be
 * about as good as ray_count rays of their own, or better. regions is bake_smooth_regions: nothing
 * is shared between two of them. */
void bake_reconstruct(bake_tile *tile, bool trusted[BAKE_TILE_TEXELS],
                      const bake_tile *const corners[4], const uint32_t *regions,
                      uint32_t ray_count);

/* How many directions each texel of the interleaved tiles traces; 0 if ray_count is too low. */
uint32_t bake_interleaved_ray_count(uint32_t ray_count);

#endif
