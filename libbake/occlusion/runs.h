/* Dividing a map among the shares of a bake (see share.h). A "run" is a stretch of tiles along a
 * Hilbert curve, and so a compact patch of the map. The shares take the runs in turn. */
#ifndef BAKE_OCCLUSION_RUNS_H
#define BAKE_OCCLUSION_RUNS_H

#include "core/atlas.h"

/* Returns an array with each tile's run, row by row, or BAKE_NO_INDEX for a tile that has no
 * covered texel. Sets *run_count, which is a multiple of `share_count`. The runs cover about
 * equally many texels. The caller frees the array; it is NULL if memory runs out. */
uint32_t *bake_tile_runs(size_t *run_count, const bake_atlas *atlas, uint32_t share_count,
                         bake_error *err);

#endif
