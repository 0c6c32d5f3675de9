/* The sum over every texel of the sky, with the tree cut once for each tile of the result.
 *
 * As in Lightcuts (Walter et al. 2005), a light is split until its error is a small part of the
 * result; here, of the tile's darkest texel, in every colour. A first, rough cut finds that. The
 * error has three terms: the weight's bend times the light's spread; its slope times the offset of
 * a colour from the common centre; and the kink where the horizon runs through the light. So a sun
 * is split down to its texels where that matters, and a smooth sky hardly at all. */
#include "cube/convolve.h"

#include <string.h>

enum { TEXELS = BAKE_CONVOLVE_TILE * BAKE_CONVOLVE_TILE, BATCH = 256 };

#define ROUGH_TOLERANCE 0.1F

/* The error that one light may have, as a part of the result. Most of them cancel. A wide lobe
 * takes in more lights, so each may have less; sheen's ring is thin but long. The figures keep real
 * skies to the errors in docs/accuracy.md. */
static float tolerance_of(const bake_lobe *lobe) {
    return (float)bake_clamp(3e-5 / (double)lobe->width, 3e-5,
                             lobe->filter == BAKE_FILTER_SHEEN ? 2e-4 : 5e-4);
}

typedef int32_t energy_mask __attribute__((vector_size(16)));

typedef struct convolution {
    const bake_sphere *out;
    const bake_tree *tree;
    const bake_lobe *lobe;
} convolution;

typedef struct tile {
    alignas(64) float direction[3][TEXELS];
    float sums[4][TEXELS];
    /* Lights that are yet to be summed. slack is the mean drop of a light's own texels. */
    float centre[3][BATCH + BAKE_LANES];
    float slack[BATCH + BAKE_LANES];
    float energy[4][BATCH + BAKE_LANES];
    size_t light_count;

    float middle[3];
    float radius;
    /* One over the error that a light may have. */
    bake_energy inverse_tolerance;
} tile;

/* filter is a constant wherever this is inlined. */
BAKE_INLINE void sum_lights(tile *t, bake_filter filter, float parameter) {
    for (size_t first = 0; first < TEXELS; first += BAKE_LANES) {
        float red[BAKE_LANES] = {0};
        float green[BAKE_LANES] = {0};
        float blue[BAKE_LANES] = {0};
        float total[BAKE_LANES] = {0};
        for (size_t k = 0; k < t->light_count; k++) {
#pragma omp simd
            for (size_t i = 0; i < BAKE_LANES; i++) {
                const float x = t->direction[0][first + i] - t->centre[0][k];
                const float y = t->direction[1][first + i] - t->centre[1][k];
                const float z = t->direction[2][first + i] - t->centre[2][k];
                const float weight = bake_lobe_weight(
                    filter, parameter, 0.5F * (x * x + y * y + z * z) + t->slack[k], t->slack[k]);
                red[i] += weight * t->energy[0][k];
                green[i] += weight * t->energy[1][k];
                blue[i] += weight * t->energy[2][k];
                total[i] += weight * t->energy[3][k];
            }
        }
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            t->sums[0][first + i] += red[i];
            t->sums[1][first + i] += green[i];
            t->sums[2][first + i] += blue[i];
            t->sums[3][first + i] += total[i];
        }
    }
}

BAKE_VECTORISED static void flush_lights(tile *t, const bake_lobe *lobe) {
    if (lobe->filter == BAKE_FILTER_GGX) {
        sum_lights(t, BAKE_FILTER_GGX, lobe->parameter);
    } else if (lobe->filter == BAKE_FILTER_SHEEN) {
        sum_lights(t, BAKE_FILTER_SHEEN, lobe->parameter);
    } else {
        sum_lights(t, BAKE_FILTER_PHONG, lobe->parameter);
    }
    t->light_count = 0;
}

BAKE_INLINE void add_light(tile *t, const bake_light *light) {
    const size_t k = t->light_count++;
    for (size_t axis = 0; axis < 3; axis++) {
        t->centre[axis][k] = light->centre[axis];
    }
    for (size_t c = 0; c < 4; c++) {
        t->energy[c][k] = light->energy[c];
    }
    t->slack[k] =
        bake_energy_weight(light->spread) / (2 * bake_energy_weight(light->energy) + 1e-37F);
}

BAKE_INLINE void add_texels(tile *t, const convolution *c, bake_block corner) {
    const uint32_t side = c->tree->leaf_side / 4;
    for (uint32_t b = 0; b < side * side; b++) {
        const bake_block block = {corner.patch, corner.x + b % side * 4, corner.y + b / side * 4,
                                  2};
        bake_spots spots;
        float rgb[3][BAKE_LANES];
        bake_sphere_texels(&spots, &c->tree->sphere, block);
        bake_sphere_colours(rgb, &c->tree->sphere, block);
        const size_t k = t->light_count;
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            t->centre[0][k + i] = spots.direction[0][i];
            t->centre[1][k + i] = spots.direction[1][i];
            t->centre[2][k + i] = spots.direction[2][i];
            t->slack[k + i] = 0;
            t->energy[0][k + i] = rgb[0][i] * spots.solid_angle[i];
            t->energy[1][k + i] = rgb[1][i] * spots.solid_angle[i];
            t->energy[2][k + i] = rgb[2][i] * spots.solid_angle[i];
            t->energy[3][k + i] = spots.solid_angle[i];
        }
        t->light_count += BAKE_LANES;
        if (t->light_count >= BATCH) {
            flush_lights(t, c->lobe);
        }
    }
}

typedef enum verdict { SKIP, TAKE, SPLIT } verdict;

BAKE_INLINE verdict judge(const tile *t, const bake_lobe *lobe, const bake_light *light) {
    const float x = light->centre[0] - t->middle[0];
    const float y = light->centre[1] - t->middle[1];
    const float z = light->centre[2] - t->middle[2];
    const float distance = sqrtf(x * x + y * y + z * z);
    const float nearest = BAKE_MAX(distance - (light->radius + t->radius), 0);
    const float furthest = distance + (light->radius + t->radius);
    if (nearest >= BAKE_HORIZON || light->energy[3] == 0) {
        return SKIP;
    }
    const float steps = (BAKE_LOBE_STEPS - 0.01F) / BAKE_HORIZON;
    const bake_lobe_bound beyond = lobe->beyond[(int32_t)(nearest * steps)];
    const bake_lobe_bound within =
        lobe->within[(int32_t)(BAKE_MIN(furthest, BAKE_HORIZON) * steps)];
    /* Around a bright light all centres lean towards it, so the solid angle's offsets add up. */
    const bake_energy slope =
        t->inverse_tolerance * (bake_energy){1, 1, 1, 4} * BAKE_MIN(beyond.slope, within.slope);
    const bake_energy kink = t->inverse_tolerance * (furthest > BAKE_HORIZON ? lobe->kink / 2 : 0);
    /* Half the spread lies along the slope. All terms are squared, which spares the roots. */
    const bake_energy bend =
        t->inverse_tolerance * light->spread * (BAKE_MIN(beyond.bend, within.bend) / 2);
    const bake_energy offsets[3] = {slope * light->offset[0], slope * light->offset[1],
                                    slope * light->offset[2]};
    const energy_mask over =
        bend * bend + (kink * light->spread) * (kink * light->energy) +
            (offsets[0] * offsets[0] + offsets[1] * offsets[1] + offsets[2] * offsets[2]) >
        1;
    return over[0] | over[1] | over[2] | over[3] ? SPLIT : TAKE;
}

typedef struct node {
    uint32_t level, x, y;
} node;

/* Nodes on the stack are split; their children are judged together, which hides the latency. */
BAKE_VECTORISED static void cut_patch(tile *t, const convolution *c, size_t patch) {
    node stack[3 * BAKE_MAX_LEVELS + 4] = {{c->tree->level_count, 0, 0}};
    for (size_t depth = 1; depth > 0;) {
        const node parent = stack[--depth];
        if (parent.level == 0) {
            const uint32_t side = c->tree->leaf_side;
            add_texels(t, c, (bake_block){patch, parent.x * side, parent.y * side, 2});
            continue;
        }
        const bake_tree_level *level = &c->tree->levels[parent.level - 1];
        for (uint32_t y = 2 * parent.y; y < BAKE_MIN(2 * parent.y + 2, level->rows); y++) {
            for (uint32_t x = 2 * parent.x; x < BAKE_MIN(2 * parent.x + 2, level->columns); x++) {
                const bake_light *light = bake_tree_light(level, patch, x, y);
                const verdict v = judge(t, c->lobe, light);
                /* Both are written, and one is kept: the verdict is too random to branch on. */
                add_light(t, light);
                t->light_count -= v != TAKE;
                stack[depth] = (node){parent.level - 1, x, y};
                depth += v == SPLIT;
            }
        }
        if (t->light_count >= BATCH) {
            flush_lights(t, c->lobe);
        }
    }
}

static void cut(tile *t, const convolution *c, bake_energy expected, float tolerance) {
    memset(t->sums, 0, sizeof t->sums);
    t->inverse_tolerance = 1 / (expected * tolerance + 1e-30F);
    for (size_t patch = 0; patch < c->tree->sphere.patch_count; patch++) {
        cut_patch(t, c, patch);
    }
    flush_lights(t, c->lobe);
}

/* Errors cannot be relative to nothing, so a colour counts as at least a part of the brightest,
 * and a texel as at least a part of the mean. */
static bake_energy darkest_sums(const tile *t, bake_energy mean) {
    bake_energy darkest = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (size_t i = 0; i < TEXELS; i++) {
        const float least = 0.003F * (t->sums[0][i] + t->sums[1][i] + t->sums[2][i]);
        for (size_t c = 0; c < 4; c++) {
            const float sum = t->sums[c][i] + (c < 3 ? least : 0);
            darkest[c] = BAKE_MIN(darkest[c], sum);
        }
    }
    return darkest + 1e-5F * mean;
}

static size_t lane_of(uint32_t x, uint32_t y) {
    return (y / 4 * (BAKE_CONVOLVE_TILE / 4) + x / 4) * BAKE_LANES + y % 4 * 4 + x % 4;
}

static void aim_tile(tile *t, const bake_sphere *out, bake_block corner) {
    vec3 sum = {0, 0, 0};
    for (uint32_t b = 0; b < TEXELS / BAKE_LANES; b++) {
        const uint32_t x = b % (BAKE_CONVOLVE_TILE / 4) * 4;
        const uint32_t y = b / (BAKE_CONVOLVE_TILE / 4) * 4;
        bake_spots spots;
        bake_sphere_texels(&spots, out, (bake_block){corner.patch, corner.x + x, corner.y + y, 2});
        for (size_t axis = 0; axis < 3; axis++) {
            memcpy(t->direction[axis] + lane_of(x, y), spots.direction[axis],
                   sizeof spots.direction[axis]);
        }
    }
    for (size_t i = 0; i < TEXELS; i++) {
        sum = vec3_add(sum, (vec3){(double)t->direction[0][i], (double)t->direction[1][i],
                                   (double)t->direction[2][i]});
    }
    vec3_store(t->middle, vec3_scale(sum, 1.0 / TEXELS));
    float squared = 0;
    for (size_t i = 0; i < TEXELS; i++) {
        const float x = t->direction[0][i] - t->middle[0];
        const float y = t->direction[1][i] - t->middle[1];
        const float z = t->direction[2][i] - t->middle[2];
        squared = BAKE_MAX(squared, x * x + y * y + z * z);
    }
    t->radius = sqrtf(squared);
    t->light_count = 0;
}

static void convolve_tile(void *context, size_t item) {
    const convolution *c = context;
    const bake_block corner = bake_sphere_square(c->out, item, BAKE_CONVOLVE_TILE);
    const bake_energy total = c->tree->total;
    const float grey = (total[0] + total[1] + total[2]) / 3;
    const bake_energy mean =
        (bake_energy){grey, grey, grey, total[3]} * (c->lobe->integral / total[3]);
    tile t;
    aim_tile(&t, c->out, corner);
    cut(&t, c, mean, ROUGH_TOLERANCE);
    cut(&t, c, darkest_sums(&t, mean), tolerance_of(c->lobe));
    for (uint32_t y = 0; y < BAKE_MIN(BAKE_CONVOLVE_TILE, c->out->height - corner.y); y++) {
        for (uint32_t x = 0; x < BAKE_MIN(BAKE_CONVOLVE_TILE, c->out->width - corner.x); x++) {
            float *texel = bake_sphere_texel(c->out, corner.patch, corner.x + x, corner.y + y);
            const size_t i = lane_of(x, y);
            for (size_t k = 0; k < 3; k++) {
                /* In a sky of a few texels, the lobe may hold none. */
                texel[k] = t.sums[3][i] > 0 ? t.sums[k][i] / t.sums[3][i] : total[k] / total[3];
            }
        }
    }
}

bool bake_convolve(const bake_sphere *out, const bake_tree *tree, const bake_lobe *lobe,
                   bake_steps *steps, bake_error *err) {
    convolution c = {out, tree, lobe};
    return bake_steps_for(steps, bake_sphere_square_count(out, BAKE_CONVOLVE_TILE), convolve_tile,
                          &c, err);
}
