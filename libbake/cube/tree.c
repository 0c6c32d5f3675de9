#include "cube/tree.h"

#include "core/error.h"
#include "core/parallel.h"

#include <stdlib.h>

enum {
    MAX_LEAVES = 600000,
    MAX_LEAF_SIDE = 16,
    MAX_LEAF_BLOCKS = MAX_LEAF_SIDE * MAX_LEAF_SIDE / BAKE_LANES
};

/* In a fixed order, whatever the width of the vectors. */
BAKE_INLINE float sum_of(const lanes values) {
    const bake_energy *quarters = (const void *)values;
    const bake_energy sum = (quarters[0] + quarters[1]) + (quarters[2] + quarters[3]);
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

BAKE_INLINE float largest_of(const lanes values) {
    float largest = 0;
    for (size_t i = 0; i < BAKE_LANES; i++) {
        largest = BAKE_MAX(largest, values[i]);
    }
    return largest;
}

typedef struct leaf_block {
    bake_spots spots;
    lanes energy[4];
} leaf_block;

BAKE_INLINE void find_centre(bake_light *light, leaf_block *blocks, size_t count) {
    lanes sums[4] = {{0}};
    for (size_t k = 0; k < count; k++) {
        leaf_block *b = &blocks[k];
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            const float angle = b->energy[3][i] = b->spots.solid_angle[i];
            b->energy[0][i] *= angle;
            b->energy[1][i] *= angle;
            b->energy[2][i] *= angle;
            const float weight =
                b->energy[0][i] + b->energy[1][i] + b->energy[2][i] + BAKE_DARKNESS * angle;
            sums[0][i] += weight * b->spots.direction[0][i];
            sums[1][i] += weight * b->spots.direction[1][i];
            sums[2][i] += weight * b->spots.direction[2][i];
            sums[3][i] += weight;
        }
    }
    const float weight = sum_of(sums[3]);
    for (size_t axis = 0; axis < 3; axis++) {
        light->centre[axis] = weight > 0 ? sum_of(sums[axis]) / weight : 0;
    }
}

BAKE_INLINE void find_spread(bake_light *light, const leaf_block *blocks, size_t count) {
    /* For each colour: energy, spread and the three offsets. */
    lanes sums[4][5] = {{{0}}};
    lanes furthest = {0};
    for (size_t k = 0; k < count; k++) {
        const leaf_block *b = &blocks[k];
        for (size_t c = 0; c < 4; c++) {
#pragma omp simd
            for (size_t i = 0; i < BAKE_LANES; i++) {
                const float x = b->spots.direction[0][i] - light->centre[0];
                const float y = b->spots.direction[1][i] - light->centre[1];
                const float z = b->spots.direction[2][i] - light->centre[2];
                const float squared = x * x + y * y + z * z;
                const float energy = b->energy[c][i];
                sums[c][0][i] += energy;
                sums[c][1][i] += energy * squared;
                sums[c][2][i] += energy * x;
                sums[c][3][i] += energy * y;
                sums[c][4][i] += energy * z;
                furthest[i] = BAKE_MAX(energy > 0 ? squared : 0, furthest[i]);
            }
        }
    }
    for (size_t c = 0; c < 4; c++) {
        light->energy[c] = sum_of(sums[c][0]);
        light->spread[c] = sum_of(sums[c][1]);
        for (size_t axis = 0; axis < 3; axis++) {
            light->offset[axis][c] = sum_of(sums[c][2 + axis]);
        }
    }
    light->radius = sqrtf(largest_of(furthest));
}

BAKE_VECTORISED static void make_leaf(bake_light *light, const bake_tree *tree, bake_block corner) {
    const uint32_t side = tree->leaf_side / 4;
    const size_t count = (size_t)side * side;
    leaf_block blocks[MAX_LEAF_BLOCKS];
    for (uint32_t i = 0; i < count; i++) {
        const bake_block block = {corner.patch, corner.x + i % side * 4, corner.y + i / side * 4,
                                  2};
        bake_sphere_texels(&blocks[i].spots, &tree->sphere, block);
        bake_sphere_colours(blocks[i].energy, &tree->sphere, block);
    }
    find_centre(light, blocks, count);
    find_spread(light, blocks, count);
}

static bake_light merge(const bake_light *const *children, size_t count) {
    bake_light light = {.radius = 0};
    vec3 centre = {0, 0, 0};
    double weight = 0;
    for (size_t i = 0; i < count; i++) {
        centre = vec3_madd(centre, vec3_load(children[i]->centre),
                           (double)bake_energy_weight(children[i]->energy));
        weight += (double)bake_energy_weight(children[i]->energy);
    }
    vec3_store(light.centre, vec3_scale(centre, weight > 0 ? 1 / weight : 0));
    for (size_t i = 0; i < count; i++) {
        const bake_light *child = children[i];
        float squared = 0;
        for (size_t axis = 0; axis < 3; axis++) {
            const float shift = child->centre[axis] - light.centre[axis];
            light.offset[axis] += child->offset[axis] + child->energy * shift;
            light.spread += 2 * shift * child->offset[axis];
            squared += shift * shift;
        }
        light.energy += child->energy;
        light.spread += child->spread + child->energy * squared;
        const float reach = child->energy[3] > 0 ? child->radius + sqrtf(squared) : 0;
        light.radius = BAKE_MAX(light.radius, reach);
    }
    return light;
}

/* item is a row of a patch, in the newest level. */
static void make_row(void *context, size_t item) {
    const bake_tree *tree = context;
    const bake_tree_level *level = &tree->levels[tree->level_count - 1];
    const size_t patch = item / level->rows;
    const uint32_t y = (uint32_t)(item % level->rows);
    for (uint32_t x = 0; x < level->columns; x++) {
        bake_light *light = bake_tree_light(level, patch, x, y);
        if (tree->level_count == 1) {
            make_leaf(light, tree,
                      (bake_block){patch, x * tree->leaf_side, y * tree->leaf_side, 2});
            continue;
        }
        const bake_light *children[4];
        size_t count = 0;
        for (uint32_t i = 0; i < 4; i++) {
            if (2 * x + i % 2 < level[-1].columns && 2 * y + i / 2 < level[-1].rows) {
                children[count++] = bake_tree_light(level - 1, patch, 2 * x + i % 2, 2 * y + i / 2);
            }
        }
        *light = merge(children, count);
    }
}

bool bake_tree_create(bake_tree *tree, const bake_sphere *sphere, const bake_run *run,
                      bake_error *err) {
    *tree = (bake_tree){.sphere = *sphere, .leaf_side = 4};
    while (tree->leaf_side < MAX_LEAF_SIDE &&
           bake_sphere_square_count(sphere, tree->leaf_side) > MAX_LEAVES) {
        tree->leaf_side *= 2;
    }
    bake_tree_level *level = NULL;
    for (uint32_t side = tree->leaf_side; !level || level->columns > 1 || level->rows > 1;
         side *= 2) {
        level = &tree->levels[tree->level_count++];
        *level = (bake_tree_level){
            bake_ceil_div(sphere->width, side), bake_ceil_div(sphere->height, side),
            bake_alloc(bake_sphere_square_count(sphere, side), sizeof(bake_light), err)};
        if (!level->lights) {
            return false;
        }
        bake_parallel_for(run, (size_t)sphere->patch_count * level->rows, make_row, tree);
    }
    for (size_t patch = 0; patch < sphere->patch_count; patch++) {
        tree->total += level->lights[patch].energy;
    }
    return true;
}

void bake_tree_free(bake_tree *tree) {
    for (size_t i = 0; i < tree->level_count; i++) {
        free(tree->levels[i].lights);
    }
    tree->level_count = 0;
}
