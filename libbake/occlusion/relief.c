#include "occlusion/relief.h"

#include <string.h>

static double area_of(const bake_facet *facet) {
    const vec3 *p = facet->positions;
    return vec3_length(vec3_cross(vec3_sub(p[1], p[0]), vec3_sub(p[2], p[0])));
}

static void keep_landing(bake_relief *relief, size_t texel, const bake_landing *landing) {
    bake_points points;
    bake_points_set(&points, 0, 1, &landing->facet, landing->weights);
    for (size_t axis = 0; axis < 3; axis++) {
        relief->rows[BAKE_RELIEF_POSITION + axis][texel] = points.position[axis][0];
        relief->rows[BAKE_RELIEF_NORMAL + axis][texel] = points.normal[axis][0];
        relief->rows[BAKE_RELIEF_PLANE + axis][texel] = points.plane[axis][0];
    }
    relief->rows[BAKE_RELIEF_CLEARANCE][texel] = points.clearance[0];
    relief->rows[BAKE_RELIEF_HEIGHT][texel] = (float)landing->height;
}

void bake_relief_project(const bake_tile *tile, const bake_tile_source *source) {
    bake_relief *relief = tile->relief;
    bake_texel_finder finder;
    memset(finder.owners, 0, sizeof finder.owners);
    for (size_t i = 0; i < BAKE_TILE_TEXELS; i++) {
        if (!tile->owners[i]) {
            continue;
        }
        double weights[3];
        const bake_found *low = bake_texel_find(weights, &finder, source, tile, i);
        bake_landing landing = {low->facet, {weights[0], weights[1], weights[2]}};
        const bool is_found =
            !source->subject.projection ||
            bake_project(&landing, source->subject.projection, source->gatherer.scene, &low->facet,
                         bake_owner_triangle(tile->owners[i]), weights);
        keep_landing(relief, i, &landing);
        relief->rows[BAKE_RELIEF_MISSED][i] = is_found ? 0.0F : 1.0F;
        const double finer = area_of(&low->facet) / BAKE_MAX(area_of(&landing.facet), DBL_MIN);
        relief->rows[BAKE_RELIEF_TRIANGLES][i] =
            (float)BAKE_MIN(2 * fabs(low->footprint.inverse_area) * finer, 1e6);
    }
}

enum { HALF = BAKE_TILE / 2 };

void bake_relief_copy(const bake_tile *tile, const bake_tile *const corners[4]) {
    for (size_t row = 0; row < BAKE_RELIEF_ROWS; row++) {
        for (size_t y = 0; y < BAKE_TILE; y++) {
            for (size_t half = 0; half < 2; half++) {
                const float *from = corners[y / HALF * 2 + half]->relief->rows[row];
                memcpy(tile->relief->rows[row] + y * BAKE_TILE + half * HALF,
                       from + (y + HALF) % BAKE_TILE * BAKE_TILE + (half ? 0 : HALF),
                       HALF * sizeof *from);
            }
        }
    }
}

/* The four corner tiles side by side. The horizon is searched as far as the guide leaves room. */
enum { FIELD = 2 * BAKE_TILE, REACH = HALF - BAKE_GUIDE_APRON };

typedef struct field {
    float position[3][FIELD * FIELD], normal[3][FIELD * FIELD];
    /* Points closer than this differ only by rounding, or are one texel repeated in the gutter. */
    float least_distance[FIELD * FIELD];
    /* It is 0 for a texel without an owner. */
    uint32_t regions[FIELD * FIELD];
} field;

BAKE_INLINE void load_field(field *f, const bake_tile *const corners[4], const uint32_t *regions) {
    for (size_t piece = 0; piece < 2 * (size_t)FIELD; piece++) {
        const size_t y = piece / 2;
        const bake_tile *tile = corners[y / BAKE_TILE * 2 + piece % 2];
        const size_t from = y % BAKE_TILE * BAKE_TILE;
        const size_t to = piece * BAKE_TILE;
        for (size_t axis = 0; axis < 3; axis++) {
            memcpy(f->position[axis] + to, tile->relief->rows[BAKE_RELIEF_POSITION + axis] + from,
                   sizeof(float[BAKE_TILE]));
            memcpy(f->normal[axis] + to, tile->relief->rows[BAKE_RELIEF_NORMAL + axis] + from,
                   sizeof(float[BAKE_TILE]));
        }
        for (size_t x = 0; x < BAKE_TILE; x++) {
            const uint32_t owner = tile->owners[from + x];
            f->regions[to + x] = owner ? regions[bake_owner_triangle(owner)] : 0;
            f->least_distance[to + x] = 64 * tile->relief->rows[BAKE_RELIEF_CLEARANCE][from + x];
        }
    }
}

/* For one row of a guide and one azimuth: the unit direction to the highest point so far, and the
 * sine of its elevation over each texel's own tangent plane. */
typedef struct horizon {
    float sine[BAKE_GUIDE_SIDE], way[3][BAKE_GUIDE_SIDE];
} horizon;

/* Raises the horizons of the texels from `first` on to the points that lie `offset` further. */
BAKE_INLINE void raise_horizon(horizon *h, const field *f, ptrdiff_t first, ptrdiff_t offset,
                               float max_distance) {
#pragma omp simd
    for (ptrdiff_t x = 0; x < BAKE_GUIDE_SIDE; x++) {
        const ptrdiff_t i = first + x;
        const float dx = f->position[0][i + offset] - f->position[0][i];
        const float dy = f->position[1][i + offset] - f->position[1][i];
        const float dz = f->position[2][i + offset] - f->position[2][i];
        const float distance = sqrtf(dx * dx + dy * dy + dz * dz);
        const float scale = 1 / distance;
        const float sine =
            (dx * f->normal[0][i] + dy * f->normal[1][i] + dz * f->normal[2][i]) * scale;
        const bool is_higher = (f->regions[i + offset] == f->regions[i]) & (f->regions[i] != 0) &
                               (distance > f->least_distance[i]) & (distance < max_distance) &
                               (sine > h->sine[x]);
        h->sine[x] = is_higher ? sine : h->sine[x];
        h->way[0][x] = is_higher ? dx * scale : h->way[0][x];
        h->way[1][x] = is_higher ? dy * scale : h->way[1][x];
        h->way[2][x] = is_higher ? dz * scale : h->way[2][x];
    }
}

enum { AZIMUTHS = 8 };

/* Adds one azimuth's wedge of the sky below a horizon of elevation e, with s = sin e and c = cos e.
 * It takes s^2 from ao and s from the open fraction. Its mean direction has (e + s c) / 2, which is
 * about s - 0.2 s^3, along the surface, and s^2 / 2 along the normal. Weighted by the cosine those
 * are 2 (1 - c^3) / 3 and 2 s^3 / 3. BEND is minus that, plus what an even loss would have had. */
BAKE_INLINE void add_wedge(bake_guide *guide, size_t y, const horizon *h, const field *f,
                           ptrdiff_t first, bool cosine_bent) {
    const float evenly = cosine_bent ? 0.0F : 1.0F;
    float along_way[BAKE_GUIDE_SIDE];
    float along_normal[BAKE_GUIDE_SIDE];
#pragma omp simd
    for (size_t x = 0; x < BAKE_GUIDE_SIDE; x++) {
        const float s = BAKE_MIN(h->sine[x], 0.99F);
        const float c = sqrtf(1 - s * s);
        const float sideways =
            evenly * (s - 0.2F * s * s * s) + (1 - evenly) * (1 - c * c * c) * (2.0F / 3);
        const float upwards = (s - s * s) * (evenly / 2 + (1 - evenly) * s * (2.0F / 3));
        guide->terms[BAKE_TERM_AO][y][x] -= s * s / AZIMUTHS;
        guide->terms[BAKE_TERM_OPEN][y][x] -= s / AZIMUTHS;
        /* The way along the surface is (way - s normal) / c. */
        along_way[x] = -sideways / c / AZIMUTHS;
        along_normal[x] = upwards / AZIMUTHS - along_way[x] * s;
    }
    for (size_t axis = 0; axis < 3; axis++) {
#pragma omp simd
        for (ptrdiff_t x = 0; x < BAKE_GUIDE_SIDE; x++) {
            guide->terms[BAKE_TERM_BEND + axis][y][x] +=
                along_way[x] * h->way[axis][x] + along_normal[x] * f->normal[axis][first + x];
        }
    }
}

BAKE_VECTORISED static void make_guide(bake_guide *guide, const bake_tile *const corners[4],
                                       const uint32_t *regions, const bake_gatherer *gatherer) {
    static const ptrdiff_t azimuths[AZIMUTHS] = {1,  FIELD + 1,  FIELD,  FIELD - 1,
                                                 -1, -FIELD - 1, -FIELD, -FIELD + 1};
    static const ptrdiff_t steps[] = {1, 2, 3, 5, REACH};
    field f;
    load_field(&f, corners, regions);
    for (size_t y = 0; y < BAKE_GUIDE_SIDE; y++) {
        const ptrdiff_t first = ((ptrdiff_t)y + REACH) * FIELD + REACH;
        for (size_t azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
            horizon h = {{0}};
            for (size_t step = 0; step < BAKE_COUNT_OF(steps); step++) {
                raise_horizon(&h, &f, first, azimuths[azimuth] * steps[step],
                              gatherer->options.max_distance);
            }
            add_wedge(guide, y, &h, &f, first, gatherer->cosine_bent);
        }
    }
}

void bake_relief_guide(bake_guide *guide, const bake_tile *const corners[4],
                       const uint32_t *regions, const bake_gatherer *gatherer) {
    memset(guide, 0, sizeof *guide);
    make_guide(guide, corners, regions, gatherer);
}
