/* Cutting a map into runs of tiles, for shares to take in turn. */
#ifndef BAKE_OCCLUSION_RUNS_H
#define BAKE_OCCLUSION_RUNS_H

#include "core/atlas.h"

/* Returns an array to free(), with each tile's run, or BAKE_NO_INDEX if it has no texel; or NULL.
 * Runs have about equally many texels, and there is a multiple of share_count of them. */
uint32_t *bake_tile_runs(size_t *run_count, const bake_atlas *atlas, uint32_t share_count,
                         bake_error *err);

#endif
