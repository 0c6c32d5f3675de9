/* A quadtree over each patch of a sky. A node stands for its texels as one light at their centre
 * of brightness, and records how wrong that can be. */
#ifndef BAKE_CUBE_TREE_H
#define BAKE_CUBE_TREE_H

#include "cube/sphere.h"

/* Red, green and blue times solid angle; then the solid angle, which is summed as a fourth colour
 * so that the weights are normalised with the same errors. */
typedef float bake_energy __attribute__((vector_size(16), aligned(4)));

typedef struct bake_light {
    /* The mean of unit vectors, so a little shorter than one. A dot product with it is exactly the
     * mean cosine. */
    float centre[3];
    /* No texel's direction is further from the centre. */
    float radius;
    bake_energy energy;
    /* The sums of energy * |direction - centre|^2 and of energy * (direction - centre). */
    bake_energy spread;
    bake_energy offset[3];
} bake_light;

typedef struct bake_tree_level {
    uint32_t columns, rows;
    /* By patch, row and column. */
    bake_light *lights;
} bake_tree_level;

typedef struct bake_tree {
    bake_sphere sphere;
    /* A light of level 0 is a square of this many texels, a multiple of 4. Below it come the
     * texels themselves, so the tree stays small however large the sky is. */
    uint32_t leaf_side;
    /* The last has one light for each patch. */
    bake_tree_level levels[BAKE_MAX_LEVELS];
    uint32_t level_count;
    bake_energy total;
} bake_tree;

/* Keeps the sphere's pointer to its texels. Free the tree even on failure. */
bool bake_tree_create(bake_tree *tree, const bake_sphere *sphere, const bake_run *run,
                      bake_error *err);
void bake_tree_free(bake_tree *tree);

BAKE_INLINE bake_light *bake_tree_light(const bake_tree_level *level, size_t patch, size_t x,
                                        size_t y) {
    return &level->lights[(patch * level->rows + y) * level->columns + x];
}

/* The brightness that darkness counts as, so that its centre falls back on the solid angle. */
#define BAKE_DARKNESS 1e-20F

/* What a centre is weighted by. */
BAKE_INLINE float bake_energy_weight(bake_energy energy) {
    return energy[0] + energy[1] + energy[2] + BAKE_DARKNESS * energy[3];
}

#endif
