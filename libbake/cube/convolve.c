/* The sum over every texel of the sky, with the tree cut once for each tile of the result.
 *
 * As in Lightcuts (Walter et al. 2005), a light is split until its error is a small part of the
 * result; here, of the tile's darkest texel, in every colour. A first, rough cut finds that. The
 * error has three terms: the weight's bend times the light's spread; its slope times the offset of
 * a colour from the common centre; and the kink where the horizon runs through the light. So a sun
 * is split down to its texels where that matters, and a smooth sky hardly at all.
 *
 * A light that is taken is then far if the tile may interpolate it (see tile.h), and else near. */
#include "cube/convolve.h"

#include "cube/tile.h"

#include <string.h>

/* Lights are summed in batches of about BATCH, and quads are judged ROUND at a time. */
enum { BATCH = 128, ROUND = 16, TEXEL_QUADS = 32 };

#define ROUGH_TOLERANCE 0.3F

/* The part of the result that are_far lets interpolation be off by. Its bounds are loose, so the
 * ripple that is left is about a tenth of this, which is less than a half float's step. */
#define FAR_TOLERANCE 0.003F

/* The error that one light may have, as a part of the result. Most of them cancel. A wide lobe
 * takes in more lights, so each may have less; sheen's ring is thin but long. The figures keep real
 * skies to the errors in docs/accuracy.md. */
static float tolerance_of(const bake_lobe *lobe) {
    const bool is_sheen = lobe->filter == BAKE_FILTER_SHEEN;
    return (float)bake_clamp((is_sheen ? 4e-6 : 3e-5) / (double)lobe->width, 5e-5,
                             is_sheen ? 2e-4 : 5e-4);
}

typedef struct convolution {
    const bake_sphere *out;
    const bake_tree *tree;
    const bake_lobe *lobe;
} convolution;

/* Lights that are yet to be summed, named as in bake_lights. */
typedef struct batch {
    uint32_t names[BATCH + 4 * ROUND];
    size_t count;
} batch;

typedef struct cut {
    bake_tile tile;
    const bake_tree *tree;
    const bake_lobe *lobe;
    /* One over the sums that errors are measured against, and the part of those that a light's
     * error may be. */
    float inverse_sums[BAKE_COLOURS];
    float tolerance;
    /* How many of texel_quads are in use. */
    uint32_t texel_quad_count;
    batch near, far;
    /* The lights of split leaves, which are all near, and the quads that hold them. */
    batch texels;
    bake_quad texel_quads[TEXEL_QUADS];
} cut;

static void flush_near(cut *c) {
    bake_tile_add_near(&c->tile, c->lobe,
                       (bake_lights){c->tree->quads, c->near.names, c->near.count});
    c->near.count = 0;
}

static void flush_far(cut *c) {
    bake_tile_add_far(&c->tile, c->lobe, (bake_lights){c->tree->quads, c->far.names, c->far.count});
    c->far.count = 0;
}

static void flush_texels(cut *c) {
    bake_tile_add_near(&c->tile, c->lobe,
                       (bake_lights){c->texel_quads, c->texels.names, c->texels.count, true});
    c->texels.count = c->texel_quad_count = 0;
}

/* Adds the texels of those leaves of a quad that are split. */
static void add_texels(cut *c, uint32_t quad, bake_four_mask split) {
    const uint32_t side = c->tree->leaf_side;
    const bake_block corner = bake_sphere_square(&c->tree->sphere, quad, 2 * side);
    for (uint32_t y = 0; y < 2 * side; y += 4) {
        for (uint32_t x = 0; x < 2 * side; x += 4) {
            const size_t before = c->texels.count;
            for (uint32_t quarter = 0; quarter < 4; quarter++) {
                const bool is_right = x + quarter % 2 * 2 >= side;
                const bool is_low = y + quarter / 2 * 2 >= side;
                for (uint32_t i = 0; i < 4; i++) {
                    c->texels.names[c->texels.count + i] = 4 * (c->texel_quad_count + i) + quarter;
                }
                c->texels.count += split[2 * is_low + is_right] ? 4 : 0;
            }
            if (c->texels.count > before) {
                bake_tree_texels(c->texel_quads + c->texel_quad_count, &c->tree->sphere,
                                 (bake_block){corner.patch, corner.x + x, corner.y + y, 2});
                c->texel_quad_count += 4;
            }
            if (c->texel_quad_count == TEXEL_QUADS) {
                flush_texels(c);
            }
        }
    }
}

/* Where the lights of a quad lie, seen from the tile. */
typedef struct range {
    /* The steps of the lobe's tables at the nearest and the furthest. */
    bake_four_mask first, last;
    bake_four distance;
    bake_four_mask is_seen, is_on_horizon;
} range;

BAKE_INLINE void find_range(range *r, const bake_tile *tile, const bake_quad *quad) {
    const bake_four x = quad->centre[0] - tile->middle[0];
    const bake_four y = quad->centre[1] - tile->middle[1];
    const bake_four z = quad->centre[2] - tile->middle[2];
    const bake_four zero = {0};
    const bake_four horizon = zero + BAKE_HORIZON;
    const bake_four reach = quad->radius + tile->radius;
    const bake_four distance = bake_four_sqrt(x * x + y * y + z * z);
    const bake_four nearest = bake_four_max(distance - reach, zero);
    const bake_four furthest = distance + reach;
    const float steps = (BAKE_LOBE_STEPS - 0.01F) / BAKE_HORIZON;
    r->first = __builtin_convertvector(bake_four_min(nearest, horizon) * steps, bake_four_mask);
    r->last = __builtin_convertvector(bake_four_min(furthest, horizon) * steps, bake_four_mask);
    r->distance = distance;
    r->is_seen = (nearest < horizon) & (quad->energy[BAKE_SOLID_ANGLE] > 0);
    r->is_on_horizon = furthest > horizon;
}

/* For each light of a quad, bounds on the weight's derivatives over its range. */
typedef struct bounds {
    bake_four slope, bend, fourth, kink;
} bounds;

BAKE_INLINE void find_bounds(bounds *b, const bake_lobe *lobe, const range *r) {
    bake_four least[4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        least[i] = bake_four_min(lobe->beyond[r->first[i]], lobe->within[r->last[i]]);
    }
    b->slope = bake_four_column(least, BAKE_SLOPE);
    b->bend = bake_four_column(least, BAKE_BEND);
    b->fourth = bake_four_column(least, BAKE_FOURTH);
    b->kink = bake_four_where(r->is_on_horizon, (bake_four){0} + lobe->kink);
}

/* Which lights of a quad have too large an error. All terms are squared, which spares the roots. */
BAKE_INLINE bake_four_mask are_too_coarse(const cut *c, const bake_quad *quad, const bounds *b) {
    bake_four_mask over = {0};
#pragma GCC unroll 4
    for (size_t k = 0; k < BAKE_COLOURS; k++) {
        const bake_four spread = quad->spread[k] * c->inverse_sums[k];
        /* Half the spread lies along the slope. */
        const bake_four bend = spread * (b->bend / 2);
        const bake_four kink = b->kink / 2;
        /* Around a bright light all centres lean towards it, so the solid angle's offsets add
         * up. */
        const bake_four slope =
            quad->offset[k] * c->inverse_sums[k] * b->slope * (k == BAKE_SOLID_ANGLE ? 4.0F : 1.0F);
        over |= bend * bend + (kink * spread) * (kink * (quad->energy[k] * c->inverse_sums[k])) +
                    slope * slope >
                c->tolerance * c->tolerance;
    }
    return over;
}

/* Which lights of a quad may be interpolated. A cubic at Chebyshev's nodes is off by the fourth
 * derivative times h^4 / 192 on each axis, where the half side h is the radius over sqrt(2). These
 * errors do not cancel between neighbours, so a light is judged as if its brightness filled a patch
 * of sky as wide as it is distant. */
BAKE_INLINE bake_four_mask are_far(const cut *c, const bake_quad *quad, const bounds *b,
                                   bake_four distance) {
    const float radius = c->tile.radius;
    /* The nodes of a tile with a crease or an edge may lie where the bounds do not hold. */
    const float tolerance = c->tile.warp < radius / 50 ? FAR_TOLERANCE : 0;
    const bake_four error = b->fourth * (radius * radius * radius * radius / 384) +
                            b->kink * (radius * radius / 10) + b->slope * c->tile.warp;
    bake_four share = {0};
#pragma GCC unroll 4
    for (size_t k = 0; k < BAKE_COLOURS; k++) {
        share = bake_four_max(share, quad->energy[k] * c->inverse_sums[k]);
    }
    return error * share * (distance * distance + radius * radius) <
           tolerance * quad->energy[BAKE_SOLID_ANGLE];
}

typedef struct verdict {
    bake_four_mask split, near, far;
} verdict;

/* Each stage is a loop over the quads, so that the processor overlaps their latencies. */
BAKE_INLINE void judge(verdict *restrict verdicts, const cut *c, const uint32_t *indices,
                       size_t count) {
    const bake_quad *quads = c->tree->quads;
    range ranges[ROUND];
    bounds all_bounds[ROUND];
    for (size_t i = 0; i < count; i++) {
        const bake_quad *quad = &quads[indices[i]];
        __builtin_prefetch(&quad->spread[0]);
        __builtin_prefetch(&quad->offset[0]);
        __builtin_prefetch(&quad->children);
        find_range(&ranges[i], &c->tile, quad);
    }
    for (size_t i = 0; i < count; i++) {
        find_bounds(&all_bounds[i], c->lobe, &ranges[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const bake_quad *quad = &quads[indices[i]];
        const bake_four_mask split = ranges[i].is_seen & are_too_coarse(c, quad, &all_bounds[i]);
        const bake_four_mask taken = ranges[i].is_seen & ~split;
        const bake_four_mask far = taken & are_far(c, quad, &all_bounds[i], ranges[i].distance);
        verdicts[i] = (verdict){split, taken & ~far, far};
    }
}

/* Each name is written, and then kept or not: a verdict is too random to branch on. */
BAKE_INLINE size_t append(uint32_t *list, size_t count, const uint32_t names[4],
                          bake_four_mask kept) {
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        list[count] = names[i];
        count += (uint32_t)-kept[i];
    }
    return count;
}

/* Several quads are taken from the stack and judged together, which hides the latency. */
BAKE_VECTORISED static void cut_tree(cut *c) {
    const bake_tree *tree = c->tree;
    uint32_t stack[4 * ROUND * (BAKE_MAX_TREE_DEPTH + 1)];
    size_t depth = 0;
    for (; depth < tree->sphere.patch_count; depth++) {
        stack[depth] = tree->quad_count - 1 - (uint32_t)depth;
    }
    while (depth > 0) {
        const size_t count = BAKE_MIN(depth, ROUND);
        uint32_t quads[ROUND];
        verdict verdicts[ROUND];
        depth -= count;
        memcpy(quads, stack + depth, sizeof quads);
        judge(verdicts, c, quads, count);
        for (size_t i = 0; i < count; i++) {
            const uint32_t names[4] = {4 * quads[i], 4 * quads[i] + 1, 4 * quads[i] + 2,
                                       4 * quads[i] + 3};
            const bake_four_mask split = verdicts[i].split;
            c->near.count = append(c->near.names, c->near.count, names, verdicts[i].near);
            c->far.count = append(c->far.names, c->far.count, names, verdicts[i].far);
            if (quads[i] >= tree->leaf_quad_count) {
                depth = append(stack, depth, tree->quads[quads[i]].children, split);
            } else if (split[0] | split[1] | split[2] | split[3]) {
                add_texels(c, quads[i], split);
            }
        }
        if (c->near.count >= BATCH) {
            flush_near(c);
        }
        if (c->far.count >= BATCH) {
            flush_far(c);
        }
    }
}

/* Fills the tile's sums, with each light's error within a part of the expected ones. */
static void sum_sky(cut *c, const float expected[BAKE_COLOURS], float tolerance) {
    for (size_t k = 0; k < BAKE_COLOURS; k++) {
        c->inverse_sums[k] = 1 / (expected[k] + 1e-30F);
    }
    c->tolerance = tolerance;
    c->near.count = c->far.count = c->texels.count = c->texel_quad_count = 0;
    bake_tile_clear(&c->tile);
    cut_tree(c);
    flush_near(c);
    flush_far(c);
    flush_texels(c);
    bake_tile_finish(&c->tile);
}

/* Errors cannot be relative to nothing, so a colour counts as at least a part of the brightest,
 * and a texel as at least a part of the mean. */
static void find_darkest(float darkest[BAKE_COLOURS], const bake_tile *tile,
                         const float mean[BAKE_COLOURS]) {
    for (size_t k = 0; k < BAKE_COLOURS; k++) {
        const float part = k == BAKE_SOLID_ANGLE ? 0 : 0.003F;
        float least = INFINITY;
        for (size_t group = 0; group < BAKE_COUNT_OF(tile->texels); group++) {
            const bake_receivers *r = &tile->texels[group];
#pragma omp simd reduction(min : least)
            for (size_t i = 0; i < BAKE_LANES; i++) {
                const float sum =
                    r->sums[k][i] + part * (r->sums[0][i] + r->sums[1][i] + r->sums[2][i]);
                least = BAKE_MIN(least, sum);
            }
        }
        darkest[k] = least + 1e-5F * mean[k];
    }
}

static void store_tile(const convolution *job, const bake_tile *tile, bake_block corner) {
    const float *total = job->tree->total;
    for (uint32_t y = 0; y < BAKE_MIN(BAKE_TILE_SIDE, job->out->height - corner.y); y++) {
        for (uint32_t x = 0; x < BAKE_MIN(BAKE_TILE_SIDE, job->out->width - corner.x); x++) {
            float *texel = bake_sphere_texel(job->out, corner.patch, corner.x + x, corner.y + y);
            const size_t i = y * BAKE_TILE_SIDE + x;
            const float weight = bake_tile_sum(tile, i, BAKE_SOLID_ANGLE);
            for (size_t k = 0; k < 3; k++) {
                /* In a sky of a few texels, the lobe may hold none. */
                texel[k] = weight > 0 ? bake_tile_sum(tile, i, k) / weight
                                      : total[k] / total[BAKE_SOLID_ANGLE];
            }
        }
    }
}

static void convolve_tile(void *context, size_t item) {
    const convolution *job = context;
    const bake_block corner = bake_sphere_square(job->out, item, BAKE_TILE_SIDE);
    const float *total = job->tree->total;
    const float integral = job->lobe->integral;
    const float grey = (total[0] + total[1] + total[2]) / 3 * (integral / total[BAKE_SOLID_ANGLE]);
    const float mean[BAKE_COLOURS] = {grey, grey, grey, integral};
    float darkest[BAKE_COLOURS];
    cut c;
    c.tree = job->tree;
    c.lobe = job->lobe;
    bake_tile_aim(&c.tile, job->out, corner);
    sum_sky(&c, mean, ROUGH_TOLERANCE);
    find_darkest(darkest, &c.tile, mean);
    sum_sky(&c, darkest, tolerance_of(job->lobe));
    store_tile(job, &c.tile, corner);
}

size_t bake_convolve_step_count(const bake_sphere *out) {
    return bake_sphere_square_count(out, BAKE_TILE_SIDE);
}

bool bake_convolve(const bake_sphere *out, const bake_tree *tree, const bake_lobe *lobe,
                   bake_steps *steps, bake_error *err) {
    convolution job = {out, tree, lobe};
    return bake_steps_for(steps, bake_convolve_step_count(out), convolve_tile, &job, err);
}
