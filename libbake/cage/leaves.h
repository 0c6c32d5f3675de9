/* What adaptive tessellation has settled on so far, and the surface that it comes to. */
#ifndef BAKE_CAGE_LEAVES_H
#define BAKE_CAGE_LEAVES_H

#include "cage/surface.h"

/* A growing array. Start it zeroed, but for the size. */
typedef struct bake_pile {
    void *items;
    size_t size, count, capacity;
} bake_pile;

/* Makes room for so many more, without counting them yet. */
bool bake_pile_reserve(bake_pile *pile, size_t more, bake_error *err);

/* A point on a leaf's outline. A finer neighbour puts its own points in between. */
typedef struct bake_outline_node {
    uint32_t vertex, normal, uv, next;
} bake_outline_node;

/* A quad that is not split. Its outline is a cycle of nodes. */
typedef struct bake_leaf {
    uint32_t cage_face, first_node;
    /* A node in its middle, to fan out from; BAKE_NO_INDEX if the outline stays four nodes. */
    uint32_t hub;
} bake_leaf;

typedef struct bake_leaves {
    /* Of floats: the shape's width, 3, and 2. */
    bake_pile values, normals, uvs;
    bake_pile nodes, leaves;
} bake_leaves;

/* Takes the values, normals and UVs. Faces come in the order of the cage's. Free the surface even
 * after a failure. */
bool bake_leaves_surface(bake_surface *surface, bake_leaves *leaves, const bake_cage *cage,
                         bake_error *err);
void bake_leaves_free(bake_leaves *leaves);

#endif
