/* Builds the tree depth first, merging the moments of four lights into their parent's. Moments
 * take more room than the tree keeps of them, so they live only until their parent is made. Each
 * task makes one branch, and the few levels above the branches are made last. */
#include "cube/tree.h"

#include "core/memory.h"
#include "core/parallel.h"

#include <stdlib.h>
#include <string.h>

/* Leaves of 2x2 pay only in a sky so coarse that a lobe spans few of its texels. */
enum { MAX_SMALLEST_LEAVES = 200000, MAX_LEAVES = 600000, MAX_LEAF_SIDE = 16 };

/* A quad of level n spans 4 << n texels. */
enum { BRANCH_LEVEL = 4 };

/* The brightness that darkness counts as, so that its centre falls back on the solid angle. */
#define DARKNESS 1e-20F

#define TINY 1e-37F

/* As a quad, but the offsets are vectors. */
typedef struct moments {
    bake_four centre[3];
    bake_four radius;
    bake_four energy[BAKE_COLOURS];
    bake_four spread[BAKE_COLOURS];
    bake_four offset[BAKE_COLOURS][3];
} moments;

typedef struct level {
    uint32_t columns, rows;
    /* The index of its first quad, if the tree keeps it. */
    uint32_t first;
} level;

typedef struct builder {
    bake_tree *tree;
    level levels[BAKE_MAX_TREE_DEPTH];
    uint32_t leaf_level, branch_level, root_level;
    /* For each quad of branch_level. */
    moments *branches;
} builder;

/* A quad's patch, and its column and row in its level. */
typedef struct place {
    size_t patch;
    uint32_t level, x, y;
} place;

/* What a centre is weighted by. */
BAKE_INLINE bake_four brightness(const bake_four colours[BAKE_COLOURS]) {
    return colours[0] + colours[1] + colours[2] + DARKNESS * colours[BAKE_SOLID_ANGLE];
}

/* One texel from each quarter of a block. */
BAKE_INLINE bake_four of_quarters(const lanes values, size_t texel) {
    const float *first = values + texel / 2 * 4 + texel % 2;
    return (bake_four){first[0], first[2], first[8], first[10]};
}

BAKE_INLINE void load_texels(bake_quad quads[4], const bake_sphere *sphere, bake_block block) {
    bake_spots spots;
    lanes rgb[3];
    bake_sphere_texels(&spots, sphere, block);
    bake_sphere_colours(rgb, sphere, block);
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const bake_four angle = of_quarters(spots.solid_angle, i);
#pragma GCC unroll 3
        for (size_t k = 0; k < 3; k++) {
            quads[i].centre[k] = of_quarters(spots.direction[k], i);
            quads[i].energy[k] = of_quarters(rgb[k], i) * angle;
        }
        quads[i].energy[BAKE_SOLID_ANGLE] = angle;
        quads[i].slack = (bake_four){0};
    }
}

/* Merges four parts in each lane. Points have no radius, spread or offset to read. */
BAKE_INLINE void merge(moments *out, const moments parts[4], bool are_points) {
    moments m = {0};
    bake_four weight = {0};
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const bake_four own = brightness(parts[i].energy);
        weight += own;
#pragma GCC unroll 3
        for (size_t axis = 0; axis < 3; axis++) {
            m.centre[axis] += own * parts[i].centre[axis];
        }
    }
#pragma GCC unroll 3
    for (size_t axis = 0; axis < 3; axis++) {
        m.centre[axis] /= weight + TINY;
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const moments *part = &parts[i];
        const bake_four shift[3] = {part->centre[0] - m.centre[0], part->centre[1] - m.centre[1],
                                    part->centre[2] - m.centre[2]};
        const bake_four squared = shift[0] * shift[0] + shift[1] * shift[1] + shift[2] * shift[2];
        const bake_four reach = are_points ? squared : part->radius + bake_four_sqrt(squared);
        m.radius =
            bake_four_max(m.radius, bake_four_where(part->energy[BAKE_SOLID_ANGLE] > 0, reach));
#pragma GCC unroll 4
        for (size_t c = 0; c < BAKE_COLOURS; c++) {
            m.energy[c] += part->energy[c];
            m.spread[c] += part->energy[c] * squared;
            if (!are_points) {
                m.spread[c] += part->spread[c];
            }
#pragma GCC unroll 3
            for (size_t axis = 0; axis < 3; axis++) {
                m.offset[c][axis] += part->energy[c] * shift[axis];
                if (!are_points) {
                    m.offset[c][axis] += part->offset[c][axis];
                    m.spread[c] += 2 * shift[axis] * part->offset[c][axis];
                }
            }
        }
    }
    m.radius = are_points ? bake_four_sqrt(m.radius) : m.radius;
    *out = m;
}

BAKE_VECTORISED static void merge_texels(moments *out, const bake_sphere *sphere,
                                         bake_block block) {
    bake_quad texels[4];
    moments parts[4];
    load_texels(texels, sphere, block);
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        memcpy(parts[i].centre, texels[i].centre, sizeof parts[i].centre);
        memcpy(parts[i].energy, texels[i].energy, sizeof parts[i].energy);
    }
    merge(out, parts, true);
}

/* Each child becomes one lane of the result. */
BAKE_VECTORISED static void merge_quads(moments *out, const moments children[4]) {
    moments parts[4];
    for (size_t at = 0; at < sizeof(moments); at += sizeof(bake_four)) {
        bake_four rows[4];
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            memcpy(&rows[i], (const char *)&children[i] + at, sizeof rows[i]);
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++) {
            const bake_four column = bake_four_column(rows, i);
            memcpy((char *)&parts[i] + at, &column, sizeof column);
        }
    }
    merge(out, parts, false);
}

static size_t index_in_level(const builder *b, place at) {
    const level *l = &b->levels[at.level];
    return (at.patch * l->rows + at.y) * l->columns + at.x;
}

static place child_of(place at, uint32_t i) {
    return (place){at.patch, at.level - 1, 2 * at.x + i % 2, 2 * at.y + i / 2};
}

static void keep(const builder *b, place at, const moments *m) {
    bake_quad *quad = &b->tree->quads[b->levels[at.level].first + index_in_level(b, at)];
    memcpy(quad->centre, m->centre, sizeof quad->centre);
    quad->slack = brightness(m->spread) / (2 * brightness(m->energy) + TINY);
    quad->radius = m->radius;
    for (size_t c = 0; c < BAKE_COLOURS; c++) {
        /* An energy's square might overflow. */
        const bake_four inverse = 1 / (m->energy[c] + TINY);
        const bake_four x = m->offset[c][0] * inverse;
        const bake_four y = m->offset[c][1] * inverse;
        const bake_four z = m->offset[c][2] * inverse;
        quad->energy[c] = m->energy[c];
        quad->spread[c] = m->spread[c];
        quad->offset[c] = m->energy[c] * bake_four_sqrt(x * x + y * y + z * z);
    }
    for (uint32_t i = 0; at.level > b->leaf_level && i < 4; i++) {
        quad->children[i] =
            b->levels[at.level - 1].first + (uint32_t)index_in_level(b, child_of(at, i));
    }
}

/* Makes a quad and those below it, down to the texels or to the branches if they are made. */
/* NOLINTNEXTLINE(misc-no-recursion): it is as deep as the tree. */
static void grow(moments *out, const builder *b, place at, bool has_branches) {
    if (at.x >= b->levels[at.level].columns || at.y >= b->levels[at.level].rows) {
        *out = (moments){0};
        return;
    }
    if (has_branches && at.level == b->branch_level) {
        *out = b->branches[index_in_level(b, at)];
        return;
    }
    if (at.level == 0) {
        merge_texels(out, &b->tree->sphere, (bake_block){at.patch, 4 * at.x, 4 * at.y, 2});
    } else {
        moments children[4];
        for (uint32_t i = 0; i < 4; i++) {
            grow(&children[i], b, child_of(at, i), has_branches);
        }
        merge_quads(out, children);
    }
    if (at.level >= b->leaf_level) {
        keep(b, at, out);
    }
}

static void grow_branch(void *context, size_t item) {
    const builder *b = context;
    const uint32_t side = 4U << b->branch_level;
    const bake_block corner = bake_sphere_square(&b->tree->sphere, item, side);
    grow(&b->branches[item], b,
         (place){corner.patch, b->branch_level, corner.x / side, corner.y / side}, false);
}

static void grow_root(void *context, size_t patch) {
    const builder *b = context;
    moments root;
    grow(&root, b, (place){patch, b->root_level, 0, 0}, true);
}

static uint32_t choose_leaf_side(const bake_sphere *sphere) {
    uint32_t side = bake_sphere_square_count(sphere, 2) > MAX_SMALLEST_LEAVES ? 4 : 2;
    while (side < MAX_LEAF_SIDE && bake_sphere_square_count(sphere, side) > MAX_LEAVES) {
        side *= 2;
    }
    return side;
}

static void plan_levels(builder *b) {
    bake_tree *tree = b->tree;
    for (uint32_t i = 0;; i++) {
        const uint32_t side = 4U << i;
        level *l = &b->levels[i];
        *l = (level){bake_ceil_div(tree->sphere.width, side),
                     bake_ceil_div(tree->sphere.height, side), tree->quad_count};
        if (side >= 2 * tree->leaf_side) {
            tree->quad_count += tree->sphere.patch_count * l->columns * l->rows;
        }
        if (side == 2 * tree->leaf_side) {
            b->leaf_level = i;
            tree->leaf_quad_count = tree->quad_count;
        }
        if (l->columns == 1 && l->rows == 1) {
            b->root_level = i;
            b->branch_level = BAKE_MIN(i, BRANCH_LEVEL);
            return;
        }
    }
}

bool bake_tree_create(bake_tree *tree, const bake_sphere *sphere, const bake_run *run,
                      bake_error *err) {
    *tree = (bake_tree){.sphere = *sphere, .leaf_side = choose_leaf_side(sphere)};
    builder b = {.tree = tree};
    plan_levels(&b);
    const size_t branch_count = bake_sphere_square_count(sphere, 4U << b.branch_level);
    tree->quads = bake_alloc_dense(tree->quad_count, sizeof *tree->quads, err);
    b.branches = tree->quads ? bake_alloc(branch_count, sizeof *b.branches, err) : NULL;
    if (!b.branches) {
        return false;
    }
    bake_parallel_for(run, branch_count, grow_branch, &b);
    bake_parallel_for(run, sphere->patch_count, grow_root, &b);
    free(b.branches);
    for (size_t i = tree->quad_count - sphere->patch_count; i < tree->quad_count; i++) {
        for (size_t c = 0; c < BAKE_COLOURS; c++) {
            const bake_four energy = tree->quads[i].energy[c];
            tree->total[c] += (energy[0] + energy[1]) + (energy[2] + energy[3]);
        }
    }
    return true;
}

void bake_tree_free(bake_tree *tree) {
    free(tree->quads);
    tree->quads = NULL;
}

void bake_tree_texels(bake_quad quads[4], const bake_sphere *sphere, bake_block block) {
    load_texels(quads, sphere, block);
}
