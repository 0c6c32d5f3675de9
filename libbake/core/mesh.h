/* Making, checking and reading meshes. A "corner" is a position in the index array. */
#ifndef BAKE_CORE_MESH_H
#define BAKE_CORE_MESH_H

#include "core/error.h"
#include "core/maths.h"

#include <bake/mesh.h>

#include <float.h>

#define BAKE_NO_INDEX UINT32_MAX

/* Embree drops triangles with a coordinate past about 1.8e18, and multiplies three lengths. */
#define BAKE_MAX_COORDINATE 1e12

enum { BAKE_MESH_NORMALS = 1, BAKE_MESH_UVS = 2, BAKE_MESH_TANGENTS = 4 };

typedef struct bake_bounds {
    vec3 low, high;
} bake_bounds;

/* Makes a zeroed mesh with positions, indices and the given BAKE_MESH_ attributes. */
bool bake_mesh_create(bake_mesh *mesh, size_t vertex_count, size_t triangle_count,
                      unsigned attributes, bake_error *err);

unsigned bake_mesh_attributes(const bake_mesh *mesh);

/* Copies every attribute that source has. */
void bake_mesh_copy_vertex(bake_mesh *mesh, size_t to, const bake_mesh *source, size_t from);

bool bake_mesh_copy(bake_mesh *copy, const bake_mesh *mesh, bake_error *err);

/* Copies the triangles that keep marks (all if it is NULL), and the vertices that they use, in
 * order. */
bool bake_mesh_subset(bake_mesh *subset, const bake_mesh *mesh, const bool *keep, bake_error *err);

bool bake_mesh_check_counts(size_t vertex_count, size_t triangle_count, bake_error *err);

/* Returns the cause with which to refuse an input's value that is out of bounds. */
static inline bake_cause bake_cause_of_excess(double value) {
    return isfinite(value) ? BAKE_ERROR_OVER_LIMIT : BAKE_ERROR_DAMAGED;
}

/* Refuses a position's coordinate that is NaN or too large. Inline, as readers call it for each. */
static inline bool bake_check_coordinate(double value, bake_error *err) {
    if (fabs(value) <= BAKE_MAX_COORDINATE) {
        return true;
    }
    bake_error_set(err, bake_cause_of_excess(value),
                   "a vertex has a coordinate of %g; positions must be numbers within +-%g",
                   isnan(value) ? (double)NAN : value, BAKE_MAX_COORDINATE);
    return false;
}

/* Refuses NULL arrays (USAGE), indices out of range and positions that are not finite (DAMAGED),
 * and counts or positions that are too large (OVER_LIMIT). A mesh may be empty. */
bool bake_mesh_check(const bake_mesh *mesh, bake_error *err);

/* Does the same on the threads of `run`. */
bool bake_mesh_check_on(const bake_run *run, const bake_mesh *mesh, bake_error *err);

/* Fails with UNSUPPORTED, under the given name, if the mesh has no triangles. */
bool bake_mesh_check_not_empty(const bake_mesh *mesh, const char *name, bake_error *err);

/* Of the triangles, with the mesh's origin added. */
bake_bounds bake_mesh_bounds(const bake_mesh *mesh);

/* Does the same on the threads of `run`. */
bake_bounds bake_mesh_bounds_on(const bake_run *run, const bake_mesh *mesh);

BAKE_INLINE bake_bounds bake_bounds_empty(void) {
    return (bake_bounds){{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
}

BAKE_INLINE void bake_bounds_add(bake_bounds *bounds, vec3 point) {
    const vec3 low = bounds->low;
    const vec3 high = bounds->high;
    bounds->low =
        (vec3){BAKE_MIN(point.x, low.x), BAKE_MIN(point.y, low.y), BAKE_MIN(point.z, low.z)};
    bounds->high =
        (vec3){BAKE_MAX(point.x, high.x), BAKE_MAX(point.y, high.y), BAKE_MAX(point.z, high.z)};
}

/* Returns the box around some boxes, any of which may be empty. */
bake_bounds bake_bounds_of_all(const bake_bounds *boxes, size_t count);

/* A point to measure from: zero on an axis unless the box lies far out along it. Subtracting it
 * from a coordinate in the box is exact. */
vec3 bake_bounds_origin(const bake_bounds *bounds);

BAKE_INLINE vec3 bake_mesh_origin(const bake_mesh *mesh) {
    return (vec3){mesh->origin[0], mesh->origin[1], mesh->origin[2]};
}

BAKE_INLINE vec3 bake_mesh_position(const bake_mesh *mesh, size_t vertex) {
    return vec3_load(mesh->positions + 3 * vertex);
}

/* Of unit length, or zero where it is missing. */
BAKE_INLINE vec3 bake_mesh_normal(const bake_mesh *mesh, size_t vertex) {
    return mesh->normals ? vec3_unit(vec3_load(mesh->normals + 3 * vertex)) : (vec3){0, 0, 0};
}

/* The corner that is steps further round the same triangle. */
BAKE_INLINE size_t bake_corner_after(size_t corner, size_t steps) {
    return corner - corner % 3 + (corner + steps) % 3;
}

/* From a corner to the one that is steps further round. */
BAKE_INLINE vec3 bake_mesh_edge(const bake_mesh *mesh, size_t corner, size_t steps) {
    return vec3_sub(bake_mesh_position(mesh, mesh->indices[bake_corner_after(corner, steps)]),
                    bake_mesh_position(mesh, mesh->indices[corner]));
}

/* As long as twice the triangle's area. */
BAKE_INLINE vec3 bake_mesh_face_cross(const bake_mesh *mesh, size_t triangle) {
    return vec3_cross(bake_mesh_edge(mesh, 3 * triangle, 1), bake_mesh_edge(mesh, 3 * triangle, 2));
}

BAKE_INLINE double bake_mesh_corner_angle(const bake_mesh *mesh, size_t corner) {
    return vec3_angle(bake_mesh_edge(mesh, corner, 1), bake_mesh_edge(mesh, corner, 2));
}

/* Whether a triangle has a plane. One that is thinner than its coordinates' rounding has none. */
BAKE_INLINE bool bake_mesh_has_area(const bake_mesh *mesh, size_t triangle) {
    const vec3 a = bake_mesh_edge(mesh, 3 * triangle, 1);
    const vec3 b = bake_mesh_edge(mesh, 3 * triangle, 2);
    const vec3 cross = vec3_cross(a, b);
    const double least = (double)FLT_EPSILON * BAKE_MAX(vec3_dot(a, a), vec3_dot(b, b));
    return vec3_dot(cross, cross) > least * least;
}

#endif
