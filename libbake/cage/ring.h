/* The neighbourhood of one vertex, in order, and the rules that apply there. It is the general and
 * slow way: plain vertices have loops of their own. */
#ifndef BAKE_CAGE_RING_H
#define BAKE_CAGE_RING_H

#include "cage/level.h"

/* An edge from the vertex, and the face between it and the next spoke. */
typedef struct bake_spoke {
    uint32_t far_vertex;
    /* BAKE_NO_INDEX on the last edge of an open fan. */
    uint32_t corner;
    float sharpness;
    /* A mask's weights: of the far vertex, and of the face's opposite vertex. For a face that is
     * not a quad, that is the point which would give a quad the same centre. */
    double edge_weight, face_weight;
} bake_spoke;

typedef struct bake_ring {
    const bake_level *level;
    uint32_t vertex;
    float sharpness;
    /* They start where a sector does. */
    bake_spoke *spokes;
    uint32_t count;
    /* A mask's weight of the vertex itself. */
    double weight;
} bake_ring;

/* Makes room for any vertex of the level; false if there is no memory. */
bool bake_ring_create(bake_ring *ring, const bake_level *level);
void bake_ring_free(bake_ring *ring);

void bake_ring_gather(bake_ring *ring, uint32_t vertex);

typedef enum bake_rule_kind { BAKE_SMOOTH, BAKE_DART, BAKE_CREASE, BAKE_CORNER } bake_rule_kind;

typedef struct bake_rule {
    bake_rule_kind kind;
    /* A crease's two spokes. */
    uint32_t ends[2];
} bake_rule;

/* After so many more steps of subdivision. */
bake_rule bake_ring_rule(const bake_ring *ring, uint32_t steps);

/* The faces between two sharp edges have one normal. Returns the spoke after the last of those that
 * start at `first`; a spoke without a face starts an empty sector. */
uint32_t bake_sector_end(const bake_ring *ring, uint32_t first);
uint32_t bake_sector_count(const bake_ring *ring);

/* The mask of the vertex at the next level. */
void bake_mask_child(bake_ring *ring);

/* Of its place on the limit surface. Unless exact, it is OpenSubdiv's mask: sharpness that is still
 * left counts as infinite, a dart as smooth, and a vertex of two faces as a corner. */
void bake_mask_limit(bake_ring *ring, bool exact);

/* Of tangent 0 or 1 of the sector that starts at a spoke. Their cross product is its normal. */
void bake_mask_tangent(bake_ring *ring, uint32_t first, int which);

/* Values have `stride` floats for each vertex, of which out gets the first `width`. */
void bake_mask_apply(float *out, const bake_ring *ring, const float *values, size_t stride,
                     size_t width);

#endif
