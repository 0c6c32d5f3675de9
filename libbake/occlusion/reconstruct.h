/* Estimating each texel of a map from the rays of its neighbours, and telling where that fails. In
 * a first pass each texel traces only a quarter of its rays, in a phase that its neighbours do not
 * have. A filter pools them. Where the light changes too fast for that, the texel is traced in
 * full. */
#ifndef BAKE_OCCLUSION_RECONSTRUCT_H
#define BAKE_OCCLUSION_RECONSTRUCT_H

#include "occlusion/window.h"

typedef struct bake_estimate {
    float terms[BAKE_TERMS][BAKE_TILE_TEXELS];
    /* Whether a texel has an estimate at all. It has if all the neighbours that the filter reads
     * lie on one smooth region. */
    bool known[BAKE_TILE_TEXELS];
    /* Whether its estimate is at least as good as ray_count rays of its own would be. */
    bool trusted[BAKE_TILE_TEXELS];
} bake_estimate;

/* Estimates a tile from the four interleaved tiles that are centred on its corners: top left, top
 * right, bottom left, bottom right. `regions` has each triangle's region from bake_smooth_regions.
 */
void bake_reconstruct(bake_estimate *estimate, const bake_tile *const corners[4],
                      const uint32_t *regions, const bake_gatherer *gatherer);

/* Completes a tile whose untrusted texels have been traced in full, by copying in the trusted
 * estimates. An untrusted estimate is copied too where tracing agrees with it: it has less noise,
 * so a false alarm leaves no speckle. */
void bake_adopt_estimate(bake_tile *tile, const bake_estimate *estimate, uint32_t ray_count);

/* Returns how many directions each texel traces in the first pass, or 0 if `ray_count` is too low
 * for such a pass. */
uint32_t bake_interleaved_ray_count(uint32_t ray_count);

#endif
