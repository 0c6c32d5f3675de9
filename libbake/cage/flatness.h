/* Whether a quad may stand for its piece of the limit surface, and whether it is seen at all. */
#ifndef BAKE_CAGE_FLATNESS_H
#define BAKE_CAGE_FLATNESS_H

#include "cage/surface.h"

/* Edge i runs from corner i to the next. */
typedef struct bake_piece {
    /* Of the limit surface, at the corners. */
    vec3 limits[4], normals[4];
    double uvs[4][2];
    /* The next level's control points. */
    vec3 corners[4], edges[4], middle;
    bool is_sharp[4];
    /* How far a semi-sharp edge's middle is yet to be rounded off. */
    double roundings[4];
    /* At a tip or a rounded crease, the surface turns further than its corners show. */
    bool has_hidden_turn;
} bake_piece;

typedef struct bake_judge {
    bake_tessellation_options options;
    bake_relief relief;
    /* The camera: its place, its axes, the inward normals of its four sides, its focal length in
     * pixels, and 1/cos^2 of the angle to a corner of its picture. */
    vec3 eye, forward, sides[4];
    double focal_length, widest_stretch;
} bake_judge;

typedef enum bake_verdict { BAKE_CULL, BAKE_KEEP, BAKE_SPLIT } bake_verdict;

/* Fails if an option is out of range. */
bool bake_judge_init(bake_judge *judge, const bake_tessellation_options *options,
                     const bake_cage *cage, bake_error *err);

bake_verdict bake_judge_piece(const bake_judge *judge, const bake_piece *piece);

/* Of the limit surface, in the middle. */
vec3 bake_piece_normal(const bake_piece *piece);

#endif
