#include "cube/tile.h"

#include <string.h>

enum { SIDE = BAKE_TILE_SIDE, NODES = 4, GROUPS = BAKE_TILE_TEXELS / BAKE_LANES };

/* In texels from the tile's edge: 4 - 3.5 cos((2 i + 1) pi / 8), which spans their centres. */
static const float node_places[NODES] = {0.7664216F, 2.6606080F, 5.3393920F, 7.2335784F};

/* Lagrange's polynomial for a node, at the centre of a texel. */
BAKE_INLINE float node_weight(size_t node, size_t texel) {
    float weight = 1;
#pragma GCC unroll 4
    for (size_t i = 0; i < NODES; i++) {
        if (i != node) {
            weight *= ((float)texel + 0.5F - node_places[i]) / (node_places[node] - node_places[i]);
        }
    }
    return weight;
}

BAKE_VECTORISED static void interpolate_nodes(float *restrict texels, const float *restrict nodes) {
    float weights[NODES][SIDE];
    float rows[NODES][SIDE];
#pragma GCC unroll 32
    for (size_t i = 0; i < (size_t)NODES * SIDE; i++) {
        weights[i / SIDE][i % SIDE] = node_weight(i / SIDE, i % SIDE);
    }
    for (size_t y = 0; y < NODES; y++) {
        const float *row = nodes + NODES * y;
#pragma omp simd
        for (size_t x = 0; x < SIDE; x++) {
            rows[y][x] = weights[0][x] * row[0] + weights[1][x] * row[1] + weights[2][x] * row[2] +
                         weights[3][x] * row[3];
        }
    }
    for (size_t y = 0; y < SIDE; y++) {
#pragma omp simd
        for (size_t x = 0; x < SIDE; x++) {
            texels[SIDE * y + x] = weights[0][y] * rows[0][x] + weights[1][y] * rows[1][x] +
                                   weights[2][y] * rows[2][x] + weights[3][y] * rows[3][x];
        }
    }
}

/* Returns the largest distance between a texel's direction and its own one of the points. */
static float furthest_from(const bake_tile *tile, float points[3][BAKE_TILE_TEXELS]) {
    float largest = 0;
    for (size_t group = 0; group < GROUPS; group++) {
        const bake_receivers *r = &tile->texels[group];
#pragma omp simd reduction(max : largest)
        for (size_t i = 0; i < BAKE_LANES; i++) {
            const float x = r->direction[0][i] - points[0][group * BAKE_LANES + i];
            const float y = r->direction[1][i] - points[1][group * BAKE_LANES + i];
            const float z = r->direction[2][i] - points[2][group * BAKE_LANES + i];
            largest = BAKE_MAX(largest, x * x + y * y + z * z);
        }
    }
    return sqrtf(largest);
}

void bake_tile_aim(bake_tile *tile, const bake_sphere *sphere, bake_block corner) {
    bake_spots spots;
    for (uint32_t group = 0; group < GROUPS; group++) {
        const uint32_t y = corner.y + group * BAKE_LANES / SIDE;
        bake_sphere_texels(&spots, sphere, (bake_block){corner.patch, corner.x, y, 3});
        memcpy(tile->texels[group].direction, spots.direction, sizeof spots.direction);
    }
    for (size_t i = 0; i < BAKE_LANES; i++) {
        spots.x[i] = (float)corner.x + node_places[i % NODES];
        spots.y[i] = (float)corner.y + node_places[i / NODES];
    }
    bake_sphere_directions(&spots, sphere, corner.patch);
    memcpy(tile->nodes.direction, spots.direction, sizeof spots.direction);

    float points[3][BAKE_TILE_TEXELS];
    for (size_t axis = 0; axis < 3; axis++) {
        interpolate_nodes(points[axis], tile->nodes.direction[axis]);
    }
    tile->warp = furthest_from(tile, points);
    for (size_t axis = 0; axis < 3; axis++) {
        float sum = 0;
        for (size_t i = 0; i < BAKE_TILE_TEXELS; i++) {
            sum += tile->texels[i / BAKE_LANES].direction[axis][i % BAKE_LANES];
        }
        tile->middle[axis] = sum / BAKE_TILE_TEXELS;
        for (size_t i = 0; i < BAKE_TILE_TEXELS; i++) {
            points[axis][i] = tile->middle[axis];
        }
    }
    tile->radius = furthest_from(tile, points);
}

void bake_tile_clear(bake_tile *tile) {
    for (size_t group = 0; group < GROUPS; group++) {
        memset(tile->texels[group].sums, 0, sizeof tile->texels[group].sums);
    }
    memset(tile->nodes.sums, 0, sizeof tile->nodes.sums);
}

/* Lights are weighed a few at a time, in separate loops. One loop would be a chain of dependent
 * steps too long for a processor to overlap with the next light's. */
enum { CHUNK = 32 };

typedef struct chunk {
    /* First each light's drop at each receiver, and then its weight. */
    alignas(64) lanes values[CHUNK];
    float centre[3][CHUNK];
    float slack[CHUNK];
    float energy[BAKE_COLOURS][CHUNK];
    size_t count;
} chunk;

/* The count is rounded up to a multiple of four, with lights of no energy. */
BAKE_INLINE void gather(chunk *restrict c, const bake_quad *quads, const uint32_t *names,
                        size_t count) {
    static const bake_quad nothing;
    c->count = (count + 3) / 4 * 4;
    for (size_t k = 0; k < c->count; k++) {
        const bake_quad *quad = k < count ? &quads[names[k] / 4] : &nothing;
        const size_t lane = k < count ? names[k] % 4 : 0;
#pragma GCC unroll 3
        for (size_t axis = 0; axis < 3; axis++) {
            c->centre[axis][k] = quad->centre[axis][lane];
        }
        c->slack[k] = quad->slack[lane];
#pragma GCC unroll 4
        for (size_t i = 0; i < BAKE_COLOURS; i++) {
            c->energy[i][k] = quad->energy[i][lane];
        }
    }
}

BAKE_INLINE void find_drops(chunk *restrict c, const bake_receivers *restrict r) {
    for (size_t k = 0; k < c->count; k++) {
        const float centre[3] = {c->centre[0][k], c->centre[1][k], c->centre[2][k]};
        const float slack = c->slack[k];
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            const float x = r->direction[0][i] - centre[0];
            const float y = r->direction[1][i] - centre[1];
            const float z = r->direction[2][i] - centre[2];
            c->values[k][i] = 0.5F * (x * x + y * y + z * z) + slack;
        }
    }
}

/* filter and are_points are constants wherever this is inlined. */
BAKE_INLINE void weigh(chunk *c, bake_filter filter, float parameter, bool are_points) {
    for (size_t k = 0; k < c->count; k++) {
        const float slack = c->slack[k];
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
            c->values[k][i] = are_points
                                  ? bake_lobe_point_weight(filter, parameter, c->values[k][i])
                                  : bake_lobe_weight(filter, parameter, c->values[k][i], slack);
        }
    }
}

/* Adding several lights at once spares loads and stores of the sums. */
BAKE_INLINE void accumulate(bake_receivers *restrict r, const chunk *restrict c) {
    for (size_t k = 0; k < c->count; k += 4) {
#pragma omp simd
        for (size_t i = 0; i < BAKE_LANES; i++) {
#pragma GCC unroll 4
            for (size_t colour = 0; colour < BAKE_COLOURS; colour++) {
                const float *energy = c->energy[colour] + k;
                r->sums[colour][i] +=
                    (c->values[k][i] * energy[0] + c->values[k + 1][i] * energy[1]) +
                    (c->values[k + 2][i] * energy[2] + c->values[k + 3][i] * energy[3]);
            }
        }
    }
}

BAKE_VECTORISED static void receive_lights(bake_receivers *groups, size_t group_count,
                                           const bake_lobe *lobe, const bake_lights *lights) {
    chunk c;
    for (size_t first = 0; first < lights->count; first += CHUNK) {
        gather(&c, lights->quads, lights->names + first, BAKE_MIN(lights->count - first, CHUNK));
        for (bake_receivers *r = groups; r < groups + group_count; r++) {
            find_drops(&c, r);
            if (lobe->filter == BAKE_FILTER_GGX && lights->are_points) {
                weigh(&c, BAKE_FILTER_GGX, lobe->parameter, true);
            } else if (lobe->filter == BAKE_FILTER_GGX) {
                weigh(&c, BAKE_FILTER_GGX, lobe->parameter, false);
            } else if (lobe->filter == BAKE_FILTER_SHEEN) {
                weigh(&c, BAKE_FILTER_SHEEN, lobe->parameter, false);
            } else {
                weigh(&c, BAKE_FILTER_PHONG, lobe->parameter, false);
            }
            accumulate(r, &c);
        }
    }
}

void bake_tile_add_near(bake_tile *tile, const bake_lobe *lobe, bake_lights lights) {
    receive_lights(tile->texels, GROUPS, lobe, &lights);
}

void bake_tile_add_far(bake_tile *tile, const bake_lobe *lobe, bake_lights lights) {
    receive_lights(&tile->nodes, 1, lobe, &lights);
}

void bake_tile_finish(bake_tile *tile) {
    for (size_t c = 0; c < BAKE_COLOURS; c++) {
        float far[BAKE_TILE_TEXELS];
        interpolate_nodes(far, tile->nodes.sums[c]);
        for (size_t group = 0; group < GROUPS; group++) {
            float *sums = tile->texels[group].sums[c];
#pragma omp simd
            for (size_t i = 0; i < BAKE_LANES; i++) {
                /* A cubic may dip below zero. */
                sums[i] += BAKE_MAX(far[group * BAKE_LANES + i], 0);
            }
        }
    }
}
