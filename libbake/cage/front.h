/* The part of one level that adaptive tessellation still has a use for: the faces that are yet to
 * be judged, and the neighbours that shape them. */
#ifndef BAKE_CAGE_FRONT_H
#define BAKE_CAGE_FRONT_H

#include "cage/cage.h"

typedef struct bake_corner_state {
    /* On a leaf's outline: the node where the corner's edge starts, or else BAKE_NO_INDEX. */
    uint32_t node;
    /* That node is still the one before, since this vertex is new. */
    bool is_pending;
} bake_corner_state;

typedef struct bake_front {
    /* Their ids are places among the leaves' values and UVs. */
    bake_layer shape, chart;
    /* For each face that is yet to be judged, the cage's that it is part of; else BAKE_NO_INDEX. */
    uint32_t *cage_faces;
    /* A bake_verdict for each face, once it is judged. */
    uint8_t *verdicts;
    bake_corner_state *corners;
    /* For each corner, its place among the leaves' normals, or BAKE_NO_INDEX. */
    uint32_t *normals;
    /* For each vertex, whether a face that is yet to be judged has it. */
    uint8_t *marks;
    uint32_t depth;
} bake_front;

/* Start it zeroed, and free it even after a failure. */
bool bake_front_start(bake_front *front, const bake_cage *cage, const float *points,
                      bake_error *err);

/* Goes on to the children of the faces that are to be split, or to no faces if none is. Fails if
 * they and the leaves so far would be too many. */
bool bake_front_descend(bake_front *front, size_t leaf_count,
                        const bake_tessellation_options *options, bake_error *err);

void bake_front_free(bake_front *front);

#endif
