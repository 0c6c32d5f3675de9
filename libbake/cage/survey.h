/* What is unusual in a cage. */
#ifndef BAKE_CAGE_SURVEY_H
#define BAKE_CAGE_SURVEY_H

#include "cage/cage.h"

typedef enum bake_oddity {
    /* Of a vertex, with its number of edges: not 4, or on a border more than 3. */
    BAKE_POLE,
    BAKE_NON_MANIFOLD_VERTEX,
    BAKE_UNUSED_VERTEX,
    /* Of an edge, with its number of faces. */
    BAKE_BORDER_EDGE,
    BAKE_NON_MANIFOLD_EDGE,
    /* Its two faces are wound against each other. */
    BAKE_FLIPPED_EDGE,
    /* It has no length. */
    BAKE_DEGENERATE_EDGE,
    /* Of a face, with its number of corners. It has no area, or one vertex twice. */
    BAKE_DEGENERATE_FACE,
    BAKE_ODDITIES
} bake_oddity;

typedef struct bake_finding {
    bake_oddity oddity;
    /* A vertex, an edge's two vertices, or a face. */
    uint32_t items[2];
    uint32_t count;
} bake_finding;

typedef void bake_finding_handler(void *context, const bake_finding *finding);

/* Gives the vertices' findings, then the edges', then the faces', each in their order. */
bool bake_cage_survey(const bake_cage *cage, bake_finding_handler *found, void *context,
                      bake_error *err);

#endif
