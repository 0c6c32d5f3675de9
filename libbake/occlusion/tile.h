/* Tracing the texels of one square tile of a map. A tile is what one thread does at a time. Its
 * texels are sorted by their phase (see directions.h), so that 16 texels that lie near each other
 * trace each direction as one packet of parallel rays. */
#ifndef BAKE_OCCLUSION_TILE_H
#define BAKE_OCCLUSION_TILE_H

#include "core/atlas.h"
#include "occlusion/gather.h"
#include "occlusion/texels.h"

#include <stdatomic.h>

enum { BAKE_TILE = 32, BAKE_TILE_TEXELS = BAKE_TILE * BAKE_TILE };

typedef struct bake_relief bake_relief;

typedef struct bake_tile {
    /* The column and row of the top left texel. They are multiples of 4, and may lie off the
     * map. */
    int32_t x, y;
    /* Each texel's owner, which names the triangle that it shows (see core/atlas.h); or 0 to leave
     * the texel out. */
    uint32_t owners[BAKE_TILE_TEXELS];
    float terms[BAKE_TERMS][BAKE_TILE_TEXELS];
    /* On a high mesh or a dense one, the points that rays start from (see relief.h); else NULL. */
    bake_relief *relief;
} bake_tile;

/* What all the tiles of a map are traced from. Threads share it. */
typedef struct bake_tile_source {
    bake_map_subject subject;
    bake_atlas atlas;
    bake_gatherer gatherer;
    /* The work done so far. */
    atomic_uint_fast64_t ray_count;
    atomic_uint_fast64_t traced_texel_count;
} bake_tile_source;

/* Fills the owners of a tile whose x and y are set, and returns whether it has any. A texel up to
 * `gutter` (at most 2) texels past a chart takes a neighbour's owner, and so shows the chart's
 * edge. */
bool bake_tile_load_owners(bake_tile *tile, const bake_atlas *atlas, int32_t gutter);

/* Fills the terms of each texel that has an owner from `ray_count` directions of one phase. Every
 * 4x4 window of texels, wherever it lies, holds each phase once. */
void bake_tile_trace_interleaved(bake_tile *tile, bake_tile_source *source, uint32_t ray_count);

/* Fills the terms of each texel that has an owner and is not marked done, from as many directions
 * as the gatherer's options ask. The phases are shuffled, so they leave no pattern. */
void bake_tile_trace_fully(bake_tile *tile, bake_tile_source *source,
                           const bool done[BAKE_TILE_TEXELS]);

/* A texel's triangle, as it lies in the scene and in the map. */
typedef struct bake_found {
    bake_facet facet;
    bake_footprint footprint;
} bake_found;

/* Remembers recent triangles, since neighbouring texels mostly share them. Start it zeroed. */
typedef struct bake_texel_finder {
    uint32_t owners[32];
    bake_found found[32];
} bake_texel_finder;

/* Returns the triangle that a tile's texel shows, and gives the barycentric weights of the point on
 * it. The texel must have an owner. The result lies in `finder`, and lasts until the next call. */
const bake_found *bake_texel_find(double weights[3], bake_texel_finder *finder,
                                  const bake_tile_source *source, const bake_tile *tile,
                                  size_t texel);

#endif
