/* A fan's normal is the sum of its faces' normals, each weighted by its angle at the vertex, so
 * that how a polygon was triangulated does not matter (Thuermer and Wuethrich 1998).
 *
 * A face's normal is worked out again at each of its corners, many corners at a time, which is
 * quicker than storing it for the whole mesh. The angles come from a series that vectorises; atan2
 * is called only where the series' error could change the rounded sum (Ziv 1991). */
#include "core/fan_normals.h"

#include <stdlib.h>
#include <string.h>

enum { GROUP = 32, SERIES_TERMS = 16 };

/* A bound on the relative error of estimate_angle, with a factor of 50 to spare. */
#define ANGLE_ERROR 1e-12

bool bake_fan_batch_allocate(bake_fan_batch *batch, size_t capacity, bake_error *err) {
    const size_t count = (capacity / GROUP + 1) * GROUP;
    const size_t item_size =
        sizeof(double[4]) + sizeof(uint64_t[2]) + sizeof(uint32_t[3]) + sizeof(float[3]);
    batch->angles = bake_alloc(count, item_size, err);
    if (!batch->angles) {
        return false;
    }
    for (size_t axis = 0; axis < 3; axis++) {
        batch->face_normals[axis] = batch->angles + (axis + 1) * count;
    }
    batch->keys = (void *)(batch->angles + 4 * count);
    batch->neighbours = (void *)(batch->keys + 2 * count);
    batch->fans = (void *)(batch->neighbours + count);
    batch->fan_normals = (void *)(batch->fans + count);
    return true;
}

void bake_fan_batch_free(bake_fan_batch *batch) {
    free(batch->angles);
    batch->angles = NULL;
}

/* Estimates atan2(y, x) for y >= 0. Symmetries bring the tangent within tan(pi / 8), where the
 * terms of Gregory's series that are left out come to less than 2e-14 of its sum. */
BAKE_INLINE double estimate_angle(double y, double x) {
    const double low = BAKE_MIN(y, fabs(x));
    const double high = BAKE_MAX(y, fabs(x));
    const bool is_turned = low > 0.41421356237309503 * high;
    const double tangent = (is_turned ? low - high : low) / (is_turned ? low + high : high);
    double sum = 0;
#pragma GCC unroll 16
    for (int i = SERIES_TERMS - 1; i >= 0; i--) {
        sum = 1.0 / (2 * i + 1) - tangent * tangent * sum;
    }
    const double octant = tangent * sum + (is_turned ? BAKE_PI / 4 : 0);
    const double quadrant = y > fabs(x) ? BAKE_PI / 2 - octant : octant;
    return x < 0 ? BAKE_PI - quadrant : quadrant;
}

/* The triangles at some corners, with a lane for each corner. */
typedef struct corner_group {
    float positions[3][3][GROUP];
    /* Which of its triangle's corners each is; or -1 if the triangle needs no normal. */
    float places[GROUP];
} corner_group;

BAKE_INLINE vec3 position_in(const corner_group *g, size_t corner, size_t lane) {
    const float(*p)[GROUP] = g->positions[corner];
    return (vec3){(double)p[0][lane], (double)p[1][lane], (double)p[2][lane]};
}

BAKE_INLINE double pick(double place, double first, double second, double third) {
    const double later = place == 1 ? second : third;
    return place == 0 ? first : later;
}

BAKE_INLINE vec3 pick_vector(double place, vec3 a, vec3 b, vec3 c) {
    return (vec3){pick(place, a.x, b.x, c.x), pick(place, a.y, b.y, c.y),
                  pick(place, a.z, b.z, c.z)};
}

/* Rounds just as bake_mesh_has_area, bake_mesh_face_cross and vec3_unit do. */
BAKE_VECTORISED static void measure_corner_group(double *restrict x, double *restrict y,
                                                 double *restrict z, double *restrict angles,
                                                 const corner_group *restrict g) {
    for (size_t i = 0; i < GROUP; i++) {
        const double place = (double)g->places[i];
        const vec3 a = vec3_sub(position_in(g, 1, i), position_in(g, 0, i));
        const vec3 b = vec3_sub(position_in(g, 2, i), position_in(g, 0, i));
        const vec3 c = vec3_sub(position_in(g, 2, i), position_in(g, 1, i));
        const vec3 cross = vec3_cross(a, b);
        const double least = (double)FLT_EPSILON * BAKE_MAX(vec3_dot(a, a), vec3_dot(b, b));
        const double squared = place < 0 ? 0 : vec3_dot(cross, cross);
        const bool has_area = squared > least * least;
        const vec3 normal = vec3_scale(cross, 1 / sqrt(squared));
        const vec3 to_next = pick_vector(place, a, c, vec3_scale(b, -1));
        const vec3 to_last = pick_vector(place, b, vec3_scale(a, -1), vec3_scale(c, -1));
        const double angle =
            estimate_angle(vec3_length(vec3_cross(to_next, to_last)), vec3_dot(to_next, to_last));
        x[i] = has_area ? normal.x : 0;
        y[i] = has_area ? normal.y : 0;
        z[i] = has_area ? normal.z : 0;
        angles[i] = has_area ? angle : -1;
    }
}

/* A vertex's triangles and their other vertices may lie anywhere in memory. Asking for all of a
 * batch's at once lets the cache misses overlap. */
BAKE_INLINE void prefetch_triangles(const bake_fan_batch *batch, size_t count) {
    const bake_mesh *mesh = batch->mesh;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(mesh->indices + batch->corners[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const size_t next = mesh->indices[bake_corner_after(batch->corners[i], 1)];
        __builtin_prefetch(mesh->positions + 3 * next);
        __builtin_prefetch(batch->welded + next);
    }
}

void bake_fan_batch_load(bake_fan_batch *batch, const uint32_t *corners, size_t count) {
    const bake_mesh mesh = *batch->mesh;
    const uint32_t *welded = batch->welded;
    corner_group group = {0};
    batch->corners = corners;
    prefetch_triangles(batch, count);
    for (size_t first = 0; first < count; first += GROUP) {
        for (size_t i = 0; i < BAKE_MIN(count - first, GROUP); i++) {
            static const uint8_t after[4] = {1, 2, 0, 1};
            const uint32_t place = corners[first + i] % 3;
            const uint32_t *v = mesh.indices + (corners[first + i] - place);
#pragma GCC unroll 9
            for (size_t k = 0; k < 9; k++) {
                group.positions[k / 3][k % 3][i] = mesh.positions[3 * (size_t)v[k / 3] + k % 3];
            }
            const bool is_needed = bake_lacks_normal(&mesh, v[0]) ||
                                   bake_lacks_normal(&mesh, v[1]) || bake_lacks_normal(&mesh, v[2]);
            group.places[i] = is_needed ? (float)place : -1;
            batch->neighbours[first + i][0] = welded[v[after[place]]];
            batch->neighbours[first + i][1] = welded[v[after[place + 1]]];
        }
        measure_corner_group(batch->face_normals[0] + first, batch->face_normals[1] + first,
                             batch->face_normals[2] + first, batch->angles + first, &group);
    }
}

BAKE_INLINE vec3 face_normal(const bake_fan_batch *b, size_t corner) {
    return (vec3){b->face_normals[0][corner], b->face_normals[1][corner],
                  b->face_normals[2][corner]};
}

/* The corners of one vertex. */
typedef struct ring {
    const bake_fan_batch *batch;
    size_t first;
} ring;

static inline bool is_smooth(const void *context, size_t a, size_t b) {
    const ring *r = context;
    const bake_fan_batch *batch = r->batch;
    return batch->angles[r->first + a] >= 0 && batch->angles[r->first + b] >= 0 &&
           vec3_dot(face_normal(batch, r->first + a), face_normal(batch, r->first + b)) >=
               batch->min_cosine;
}

/* Returns whether a few faces make one fan, as they do at most vertices, by walking round the
 * vertex from each face to one that follows it. It may miss a fan, but never sees a false one. */
static bool is_one_fan(const ring *r, size_t count) {
    uint32_t(*neighbours)[2] = r->batch->neighbours + r->first;
    if (count > BAKE_ALL_PAIRS_TRIED) {
        return false;
    }
    uint8_t following[BAKE_ALL_PAIRS_TRIED] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t found = i;
        for (size_t k = 0; k < count; k++) {
            found = neighbours[k][0] == neighbours[i][1] ? k : found;
        }
        following[i] = (uint8_t)found;
    }
    unsigned reached = 1;
    for (size_t step = 1, at = 0; step < count; step++, at = following[at]) {
        if (!is_smooth(r, at, following[at])) {
            return false;
        }
        reached |= 1U << following[at];
    }
    return reached + 1 == 1U << count;
}

/* Adds a face to a sum that is kept in floats. Rounding is monotonic, so if both ends of the
 * angle's interval give the same floats, the true angle gives them too. */
BAKE_INLINE void add_face(float sum[3], const bake_fan_batch *b, size_t corner) {
    const vec3 before = vec3_load(sum);
    const vec3 normal = face_normal(b, corner);
    float other[3];
    vec3_store(sum, vec3_madd(before, normal, b->angles[corner] * (1 - ANGLE_ERROR)));
    vec3_store(other, vec3_madd(before, normal, b->angles[corner] * (1 + ANGLE_ERROR)));
    if (sum[0] != other[0] || sum[1] != other[1] || sum[2] != other[2]) {
        vec3_store(sum,
                   vec3_madd(before, normal, bake_mesh_corner_angle(b->mesh, b->corners[corner])));
    }
}

/* Returns the unit normal of a fan, or that of its first face if its faces cancel. */
BAKE_INLINE vec3 normal_of(const float sum[3], const bake_fan_batch *b, size_t corner) {
    return vec3_unit(vec3_has_direction(vec3_load(sum)) ? vec3_load(sum) : face_normal(b, corner));
}

/* Sums a single fan in registers. */
static void solve_one_fan(const bake_fan_batch *batch, size_t first, size_t count) {
    float sum[3] = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        add_face(sum, batch, first + i);
    }
    memset(batch->fans, 0, BAKE_ALL_PAIRS_TRIED * sizeof *batch->fans);
    vec3_store(batch->fan_normals[0], normal_of(sum, batch, first));
}

void bake_fan_batch_solve(const bake_fan_batch *batch, size_t first, size_t count) {
    const ring r = {batch, first};
    if (count > 1 && is_one_fan(&r, count)) {
        solve_one_fan(batch, first, count);
        return;
    }
    bake_vertex_fans(batch->fans, batch->keys, batch->neighbours + first, count, is_smooth, &r);
    for (size_t i = 0; i < count; i++) {
        vec3_store(batch->fan_normals[i], (vec3){0, 0, 0});
        if (batch->angles[first + i] >= 0) {
            add_face(batch->fan_normals[batch->fans[i]], batch, first + i);
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (batch->fans[i] == i) {
            vec3_store(batch->fan_normals[i], normal_of(batch->fan_normals[i], batch, first + i));
        }
    }
}
