/* A quadtree over each patch of a sky. A node stands for its texels as one light at their centre
 * of brightness, and records how wrong that can be. Four sibling nodes lie side by side in a quad,
 * so that they are built and judged as one vector. */
#ifndef BAKE_CUBE_TREE_H
#define BAKE_CUBE_TREE_H

#include "cube/four.h"
#include "cube/sphere.h"

/* Red, green and blue; then the solid angle, which is summed as a fourth colour so that the weights
 * are normalised with the same errors. */
enum { BAKE_COLOURS = 4, BAKE_SOLID_ANGLE = 3 };

/* The lanes are the top left, top right, bottom left and bottom right light. */
typedef struct bake_quad {
    /* The mean of unit vectors, so a little shorter than one. A dot product with it is exactly the
     * mean cosine. */
    bake_four centre[3];
    /* No texel's direction is further from the centre. */
    bake_four radius;
    /* The mean drop (see lobe.h) of a light's own texels, from its centre. */
    bake_four slack;
    /* Colour times solid angle. A light beyond the patch's border has none. */
    bake_four energy[BAKE_COLOURS];
    /* The sum of energy * |direction - centre|^2. */
    bake_four spread[BAKE_COLOURS];
    /* The length of the sum of energy * (direction - centre). */
    bake_four offset[BAKE_COLOURS];
    /* The index of the quad that each light splits into, unless the lights are leaves. */
    uint32_t children[4];
} bake_quad;

enum { BAKE_MAX_TREE_DEPTH = 16 };
_Static_assert(2 << BAKE_MAX_TREE_DEPTH >= BAKE_MAX_IMAGE_SIZE, "a root spans the largest sky");

typedef struct bake_tree {
    bake_sphere sphere;
    /* A leaf is a square of this many texels, a power of two from 2. Below it come the texels
     * themselves, so the tree stays small however large the sky is. */
    uint32_t leaf_side;
    /* Level by level from the leaves, each in the order of bake_sphere_square. The last are the
     * roots, one for each patch. */
    bake_quad *quads;
    uint32_t quad_count, leaf_quad_count;
    /* The energy of the whole sky. */
    float total[BAKE_COLOURS];
} bake_tree;

/* Keeps the sphere's pointer to its texels. Free the tree even on failure. */
bool bake_tree_create(bake_tree *tree, const bake_sphere *sphere, const bake_run *run,
                      bake_error *err);
void bake_tree_free(bake_tree *tree);

/* Makes lights of a block of 4x4 texels. Lane i of the four quads is the block's quarter i. Only
 * the centre, slack and energy are set. */
void bake_tree_texels(bake_quad quads[4], const bake_sphere *sphere, bake_block block);

#endif
