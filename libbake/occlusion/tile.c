#include "occlusion/tile.h"

#include "occlusion/relief.h"

#include <assert.h>
#include <string.h>

enum {
    BLOCKS = BAKE_TILE_TEXELS / BAKE_PHASES,
    PACKETS_PER_PHASE = BLOCKS / BAKE_LANES,
    /* With fewer points than this, a packet is slower than tracing each on its own. */
    MIN_POINTS_TOGETHER = 6,
};

/* The texels of a tile that share a phase: at most one from each 4x4 block. */
typedef struct group {
    bake_points packets[PACKETS_PER_PHASE];
    uint16_t texels[BLOCKS];
    size_t count;
} group;

typedef struct grouping {
    group groups[BAKE_PHASES];
    size_t point_count;
    /* About how many triangles lie between one point and the next. */
    double triangles_per_point;
} grouping;

enum { MAX_GUTTER = 2, PADDED = BAKE_TILE + 2 * MAX_GUTTER };

/* Copies owners, and gives a texel that has none the nearest one up to `gutter` texels away along
 * one axis. `step` is the distance in the array between neighbours on that axis. */
BAKE_INLINE void spread(uint32_t *restrict out, const uint32_t *restrict in, size_t count,
                        ptrdiff_t step, int32_t gutter) {
    memcpy(out, in, count * sizeof *out);
    for (ptrdiff_t distance = step; distance <= gutter * step; distance += step) {
#pragma omp simd
        for (ptrdiff_t i = 0; i < (ptrdiff_t)count; i++) {
            const uint32_t before = in[i - distance];
            const uint32_t after = in[i + distance];
            out[i] = out[i] ? out[i] : (before ? before : after);
        }
    }
}

BAKE_VECTORISED static bool load_owners(bake_tile *tile, const bake_atlas *atlas, int32_t gutter) {
    const int32_t left = tile->x - MAX_GUTTER;
    const int32_t first = BAKE_MAX(left, 0);
    const int32_t end = BAKE_MIN(left + PADDED, (int32_t)atlas->width);
    uint32_t across[PADDED * BAKE_TILE];
    for (int32_t row = 0; row < PADDED; row++) {
        const int32_t y = tile->y - MAX_GUTTER + row;
        uint32_t owners[PADDED] = {0};
        if (y >= 0 && y < (int32_t)atlas->height && first < end) {
            memcpy(owners + (first - left), atlas->owners + (size_t)y * atlas->width + first,
                   (size_t)(end - first) * sizeof *owners);
        }
        spread(across + (size_t)row * BAKE_TILE, owners + MAX_GUTTER, BAKE_TILE, 1, gutter);
    }
    spread(tile->owners, across + (size_t)MAX_GUTTER * BAKE_TILE, BAKE_TILE_TEXELS, BAKE_TILE,
           gutter);
    uint32_t any = 0;
#pragma omp simd reduction(| : any)
    for (size_t i = 0; i < BAKE_TILE_TEXELS; i++) {
        any |= tile->owners[i];
    }
    return any != 0;
}

bool bake_tile_load_owners(bake_tile *tile, const bake_atlas *atlas, int32_t gutter) {
    assert(gutter <= MAX_GUTTER);
    return load_owners(tile, atlas, gutter);
}

/* A terrain's texel is a vertex, which stands for a triangle of no size. It is lifted clear of the
 * steepest face beside it. */
static void find_on_terrain(bake_found *found, const bake_terrain *terrain, int32_t column,
                            int32_t row) {
    const size_t x = (size_t)bake_clamp(column, 0, terrain->heights->width - 1);
    const size_t y = (size_t)bake_clamp(row, 0, terrain->heights->height - 1);
    const vec3 normal = bake_terrain_normal(terrain, x, y);
    vec3 point = bake_terrain_point(terrain, x, y);
    const double clearance =
        (double)FLT_EPSILON * (4 * fabs(point.y) + 4 + (fabs(point.x) + fabs(point.z)) / normal.y);
    point.y += 2 * clearance;
    found->facet = (bake_facet){{point, point, point}, {normal, normal, normal}, normal, clearance};
    found->footprint.inverse_area = 1;
}

/* A prime near 2^32 over the golden ratio. Multiplying by it scatters neighbouring numbers. */
#define FIBONACCI_HASH 0x9E3779B1U

const bake_found *bake_texel_find(double weights[3], bake_texel_finder *finder,
                                  const bake_tile_source *source, const bake_tile *tile,
                                  size_t texel) {
    const bake_mesh *mesh = source->subject.mesh;
    if (!mesh) {
        weights[0] = 1;
        weights[1] = weights[2] = 0;
        find_on_terrain(finder->found, source->subject.terrain,
                        tile->x + (int32_t)(texel % BAKE_TILE),
                        tile->y + (int32_t)(texel / BAKE_TILE));
        return finder->found;
    }
    const uint32_t owner = tile->owners[texel];
    const size_t slot = (owner * FIBONACCI_HASH >> 16) % BAKE_COUNT_OF(finder->owners);
    bake_found *found = &finder->found[slot];
    if (finder->owners[slot] != owner) {
        finder->owners[slot] = owner;
        found->footprint = bake_atlas_footprint(&source->atlas, mesh, owner);
        bake_facet_init(&found->facet, source->gatherer.scene, mesh, bake_owner_triangle(owner));
    }
    bake_footprint_nearest(weights, &found->footprint, tile->x + (int32_t)(texel % BAKE_TILE),
                           tile->y + (int32_t)(texel / BAKE_TILE));
    return found;
}

static uint32_t seed_of(const bake_tile *tile, size_t texel) {
    return bake_hash((uint32_t)tile->x + texel % BAKE_TILE,
                     (uint32_t)tile->y + (uint32_t)(texel / BAKE_TILE));
}

/* Returns the top left texel of a 4x4 block. Blocks go by in Morton order, so that 16 in a row lie
 * close together. */
static size_t block_corner(size_t block) {
    const size_t x = (block & 1) | (block >> 1 & 2) | (block >> 2 & 4);
    const size_t y = (block >> 1 & 1) | (block >> 2 & 2) | (block >> 3 & 4);
    return 4 * (y * BAKE_TILE + x);
}

static void copy_from_relief(bake_points *points, size_t first, size_t end,
                             const bake_relief *relief, size_t texel) {
    for (size_t lane = first; lane < end; lane++) {
        for (size_t axis = 0; axis < 3; axis++) {
            points->position[axis][lane] = relief->rows[BAKE_RELIEF_POSITION + axis][texel];
            points->normal[axis][lane] = relief->rows[BAKE_RELIEF_NORMAL + axis][texel];
            points->plane[axis][lane] = relief->rows[BAKE_RELIEF_PLANE + axis][texel];
        }
        points->clearance[lane] = relief->rows[BAKE_RELIEF_CLEARANCE][texel];
    }
}

/* Puts a texel's point in the group's next lane, and returns about how many triangles of the traced
 * surface the texel covers. A packet's first point fills all its lanes, so that idle ones hold
 * numbers too. */
static double add_point(group *g, bake_texel_finder *finder, const bake_tile_source *source,
                        const bake_tile *tile, size_t texel) {
    const size_t lane = g->count % BAKE_LANES;
    const size_t end = lane ? lane + 1 : BAKE_LANES;
    bake_points *points = &g->packets[g->count / BAKE_LANES];
    double triangles = 0;
    if (tile->relief) {
        copy_from_relief(points, lane, end, tile->relief, texel);
        triangles = (double)tile->relief->rows[BAKE_RELIEF_TRIANGLES][texel];
    } else {
        double weights[3];
        const bake_found *found = bake_texel_find(weights, finder, source, tile, texel);
        bake_points_set(points, lane, end, &found->facet, weights);
        triangles = 2 * fabs(found->footprint.inverse_area);
    }
    for (size_t axis = 0; source->subject.inward && axis < 3; axis++) {
        points->normal[axis][lane] *= -1;
        points->plane[axis][lane] *= -1;
    }
    g->texels[g->count++] = (uint16_t)texel;
    return triangles;
}

/* Sorts the texels that are to be traced by phase. If `done` is NULL, every block has the same
 * pattern of phases. Otherwise each block's phases are shuffled, and texels marked done are left
 * out. */
static void sort_into_groups(grouping *all, const bake_tile *tile, const bake_tile_source *source,
                             const bool *done) {
    /* The 4x4 Bayer matrix: phases that differ least lie furthest apart. */
    uint8_t phases[BAKE_PHASES] = {0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
    bake_texel_finder finder;
    memset(finder.owners, 0, sizeof finder.owners);
    size_t covered = 0;
    double triangles = 0;
    all->point_count = 0;
    for (size_t phase = 0; phase < BAKE_PHASES; phase++) {
        all->groups[phase].count = 0;
    }
    for (size_t block = 0; block < BLOCKS; block++) {
        const size_t corner = block_corner(block);
        bool phases_ready = !done;
        for (size_t i = 0; i < BAKE_PHASES; i++) {
            const size_t texel = corner + i / 4 * BAKE_TILE + i % 4;
            covered += tile->owners[texel] != 0;
            if (!tile->owners[texel] || (done && done[texel])) {
                continue;
            }
            if (!phases_ready) {
                bake_shuffle(phases, BAKE_PHASES, seed_of(tile, corner));
                phases_ready = true;
            }
            triangles += add_point(&all->groups[phases[i]], &finder, source, tile, texel);
            all->point_count++;
        }
    }
    const double points = (double)BAKE_MAX(all->point_count, 1);
    all->triangles_per_point = triangles / points * (double)covered / points;
}

static uint32_t trace_together(bake_tile *tile, const bake_gatherer *gatherer, const group *g,
                               size_t first, bake_packet_plan plan) {
    plan.point_count = BAKE_MIN(g->count - first, BAKE_LANES);
    float terms[BAKE_TERMS][BAKE_LANES];
    const uint32_t ray_count =
        bake_gather_together(terms, gatherer, &g->packets[first / BAKE_LANES], plan);
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        for (size_t lane = 0; lane < plan.point_count; lane++) {
            tile->terms[term][g->texels[first + lane]] = terms[term][lane];
        }
    }
    return ray_count;
}

static uint32_t trace_alone(bake_tile *tile, const bake_gatherer *gatherer, const group *g,
                            size_t index) {
    bake_points points;
    float terms[BAKE_TERMS];
    bake_points_repeat(&points, &g->packets[index / BAKE_LANES], index % BAKE_LANES);
    const uint32_t ray_count = bake_gather_alone(
        terms, gatherer, &points, (bake_alone_plan){seed_of(tile, g->texels[index])});
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        tile->terms[term][g->texels[index]] = terms[term];
    }
    return ray_count;
}

/* Rays side by side are fast while they meet the same triangles. */
static bake_packet_plan plan_for(const grouping *all, uint32_t phase, uint32_t ray_count) {
    return (bake_packet_plan){.phase = {phase, ray_count},
                              .close = all->triangles_per_point < 1.0 / 16};
}

void bake_tile_trace_interleaved(bake_tile *tile, bake_tile_source *source, uint32_t ray_count) {
    grouping all;
    uint64_t rays = 0;
    sort_into_groups(&all, tile, source, NULL);
    for (uint32_t phase = 0; phase < BAKE_PHASES; phase++) {
        const group *g = &all.groups[phase];
        for (size_t first = 0; first < g->count; first += BAKE_LANES) {
            rays +=
                trace_together(tile, &source->gatherer, g, first, plan_for(&all, phase, ray_count));
        }
    }
    source->ray_count += rays;
}

void bake_tile_trace_fully(bake_tile *tile, bake_tile_source *source,
                           const bool done[BAKE_TILE_TEXELS]) {
    const uint32_t ray_count = source->gatherer.options.ray_count;
    grouping all;
    uint64_t rays = 0;
    sort_into_groups(&all, tile, source, done);
    /* A bundle from one point narrows as rays are added, until it is the faster packet. */
    const bool together = ray_count >= BAKE_MIN_PHASE_RAYS &&
                          (ray_count < BAKE_LANES || all.triangles_per_point * ray_count < 4);
    for (uint32_t phase = 0; phase < BAKE_PHASES; phase++) {
        const group *g = &all.groups[phase];
        size_t next = 0;
        for (; together && next + MIN_POINTS_TOGETHER <= g->count; next += BAKE_LANES) {
            rays +=
                trace_together(tile, &source->gatherer, g, next, plan_for(&all, phase, ray_count));
        }
        for (; next < g->count; next++) {
            rays += trace_alone(tile, &source->gatherer, g, next);
        }
    }
    source->ray_count += rays;
    source->traced_texel_count += all.point_count;
}
