/* Values on the vertices of a level: positions with what goes with them, or UVs on a topology of
 * their own that is cut along the seams. Both have the same faces and corners. */
#ifndef BAKE_CAGE_LAYER_H
#define BAKE_CAGE_LAYER_H

#include "cage/level.h"

typedef struct bake_layer {
    bake_level level;
    /* A cage's own level is only borrowed. */
    bool owns_level;
    /* width for each vertex. A layer that is absent has a width of 0, and every call ignores it. */
    float *values;
    size_t width;
    /* NULL, or a number that each vertex keeps; new vertices get BAKE_NO_INDEX. */
    uint32_t *ids;
} bake_layer;

/* Returns the values of the next level to free(), or NULL. */
float *bake_layer_child_values(const bake_layer *layer, const bake_run *run, bake_error *err);

/* Each replaces the layer, which is to be freed even after a failure. */
bool bake_layer_refine(bake_layer *layer, bake_detail detail, const bake_run *run, bake_error *err);

void bake_layer_free(bake_layer *layer);

/* Start it zeroed. It is scratch space, which makes many small cuts of one level cheap. */
typedef struct bake_cutter {
    uint32_t *new_corners, *new_vertices, *new_edges;
    /* For each corner and vertex of the last cut, the one that it came from. */
    uint32_t *old_corners, *old_vertices;
} bake_cutter;

/* Makes a level of some faces, each starting at the given corner. All is numbered as it is met.
 * What follows from it is right only at vertices that keep all their faces. */
bool bake_level_cut(bake_level *part, bake_cutter *cutter, const bake_level *level,
                    const uint32_t *first_corners, size_t count, bake_error *err);
void bake_cutter_free(bake_cutter *cutter);

bool bake_layer_cut(bake_layer *layer, const uint32_t *first_corners, size_t count,
                    bake_error *err);

#endif
