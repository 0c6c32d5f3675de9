/* A triangle mesh from a bake_obj, on all threads. An OBJ indexes positions, UVs and normals apart,
 * while a mesh has one index for all three. Vertex i is the file's i-th position, with the UV and
 * normal that it is first used with, and each other combination is appended; so results can be
 * matched to the file by vertex index. Only the corners on seams, which need those other
 * combinations, are gone through in order by one thread. */
#include "formats/mesh/obj.h"

#include "core/memory.h"
#include "core/mesh.h"
#include "core/parallel.h"
#include "core/polygon.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    /* Past this many combinations at one position, a repeated vertex is cheaper than the search. */
    MAX_SEARCH = 32,
    /* Marks a corner that differs from the first at its position. No index is as high. */
    ON_SEAM = 1 << 30
};

typedef struct added_vertex {
    uint32_t corner, position;
    /* 1 + the place of the previous one at the same position, or 0. */
    uint32_t next;
} added_vertex;

typedef struct conversion {
    bake_mesh *mesh;
    const bake_obj *obj;
    bake_run run;
    size_t position_count, corner_count, face_count;
    /* The OBJ's position indices, which are turned into the mesh's vertex indices in place. */
    uint32_t *vertices;
    /* For each position, 1 + the first corner that uses it; or 0. */
    _Atomic uint32_t *first_corners;
    /* For each range of corners, whether any is on a seam. */
    bool *has_seams;
    /* added_vertex */
    bake_bytes added;
    /* For each range of positions, the bounds of those that are used. */
    bake_bounds *bounds;
    /* For each range of faces, the corners before it. */
    size_t *corners_before;
} conversion;

/* Returns a corner's UV or normal, or zeros if it has none. */
static const void *attribute_of(const bake_obj *obj, size_t k, size_t corner, size_t position) {
    static const float none[3];
    const size_t index = obj->follows_positions[k] ? position + 1 : bake_obj_index(obj, k, corner);
    return index ? obj->attributes[k].data + (index - 1) * bake_obj_attribute_size(k)
                 : (const void *)none;
}

/* Compares two corners at one position. It compares values as well as indices, since many exporters
 * write a UV and a normal for every corner. */
BAKE_INLINE bool same_attribute(const bake_obj *obj, size_t k, size_t a, size_t b) {
    const uint32_t *indices = (const void *)obj->indices[k].data;
    return !indices || indices[a] == indices[b] ||
           memcmp(attribute_of(obj, k, a, 0), attribute_of(obj, k, b, 0),
                  bake_obj_attribute_size(k)) == 0;
}

BAKE_INLINE bool same_vertex(const bake_obj *obj, size_t a, size_t b) {
    return same_attribute(obj, BAKE_OBJ_UV, a, b) && same_attribute(obj, BAKE_OBJ_NORMAL, a, b);
}

static void find_first_corners(void *context, size_t first, size_t end) {
    const conversion *c = context;
    for (uint32_t i = (uint32_t)first; i < end; i++) {
        _Atomic uint32_t *lowest = &c->first_corners[--c->vertices[i]];
        uint32_t held = *lowest;
        while (held - 1 > i && !atomic_compare_exchange_weak(lowest, &held, i + 1)) {
        }
    }
}

static void mark_seams(void *context, size_t first, size_t end) {
    const conversion *c = context;
    for (size_t i = first; i < end; i++) {
        if (!same_vertex(c->obj, c->first_corners[c->vertices[i]] - 1, i)) {
            c->vertices[i] |= ON_SEAM;
            c->has_seams[first / BAKE_RANGE_SIZE] = true;
        }
    }
}

/* Returns the vertex for a corner on a seam, and adds it if it is new. `latest` holds, for each
 * position, 1 + the place of the last vertex that was added there. */
static uint32_t vertex_for(conversion *c, uint32_t *latest, uint32_t corner) {
    const uint32_t position = c->vertices[corner] - ON_SEAM;
    const added_vertex *added = (const void *)c->added.data;
    for (uint32_t at = latest[position], tries = 1; at && tries < MAX_SEARCH;
         at = added[at - 1].next, tries++) {
        if (same_vertex(c->obj, added[at - 1].corner, corner)) {
            return (uint32_t)c->position_count + at - 1;
        }
    }
    const uint32_t place = (uint32_t)(c->added.size / sizeof *added);
    bake_bytes_add(&c->added, &(added_vertex){corner, position, latest[position]}, sizeof *added);
    latest[position] = c->added.failed ? 0 : place + 1;
    return (uint32_t)c->position_count + place;
}

static bool split_seams(conversion *c, bake_error *err) {
    if (!c->obj->indices[BAKE_OBJ_UV].data && !c->obj->indices[BAKE_OBJ_NORMAL].data) {
        return true;
    }
    const size_t range_count = bake_range_count(c->corner_count, BAKE_RANGE_SIZE);
    c->has_seams = bake_alloc(range_count, sizeof *c->has_seams, err);
    uint32_t *latest = c->has_seams ? bake_alloc(c->position_count, sizeof *latest, err) : NULL;
    if (!latest) {
        return false;
    }
    bake_parallel_ranges(&c->run, c->corner_count, mark_seams, c);
    for (size_t range = 0; range < range_count; range++) {
        const size_t end = BAKE_MIN((range + 1) * BAKE_RANGE_SIZE, c->corner_count);
        for (size_t i = range * BAKE_RANGE_SIZE; c->has_seams[range] && i < end; i++) {
            if (c->vertices[i] & ON_SEAM) {
                c->vertices[i] = vertex_for(c, latest, (uint32_t)i);
            }
        }
    }
    free(latest);
    return bake_bytes_check(&c->added, err);
}

static void bound_positions(void *context, size_t first, size_t end) {
    const conversion *c = context;
    const vec3 *positions = (const void *)c->obj->attributes[BAKE_OBJ_POSITION].data;
    bake_bounds bounds = bake_bounds_empty();
    for (size_t v = first; v < end; v++) {
        if (c->first_corners[v]) {
            bake_bounds_add(&bounds, positions[v]);
        }
    }
    c->bounds[first / BAKE_RANGE_SIZE] = bounds;
}

/* A position that no face uses gets zeros. */
BAKE_INLINE void copy_attribute(float *array, size_t vertex, const bake_obj *obj, size_t k,
                                const added_vertex *from) {
    const size_t size = bake_obj_attribute_size(k);
    if (array && from->corner == BAKE_NO_INDEX) {
        memset((char *)array + vertex * size, 0, size);
    } else if (array) {
        memcpy((char *)array + vertex * size, attribute_of(obj, k, from->corner, from->position),
               size);
    }
}

static void copy_vertices(void *context, size_t first, size_t end) {
    const conversion *c = context;
    const vec3 *positions = (const void *)c->obj->attributes[BAKE_OBJ_POSITION].data;
    const added_vertex *added = (const void *)c->added.data;
    const vec3 origin = bake_mesh_origin(c->mesh);
    for (size_t v = first; v < end; v++) {
        const added_vertex from = v < c->position_count
                                      ? (added_vertex){c->first_corners[v] - 1, (uint32_t)v}
                                      : added[v - c->position_count];
        vec3_store(c->mesh->positions + 3 * v, vec3_sub(positions[from.position], origin));
        copy_attribute(c->mesh->uvs, v, c->obj, BAKE_OBJ_UV, &from);
        copy_attribute(c->mesh->normals, v, c->obj, BAKE_OBJ_NORMAL, &from);
    }
}

static bool create_attribute(float **array, bool is_wanted, size_t float_count, bake_error *err) {
    *array = is_wanted ? bake_alloc_dense(float_count, sizeof **array, err) : NULL;
    return *array || !is_wanted;
}

/* Numbers the vertices, chooses the origin from the positions that faces use, and fills the mesh's
 * vertex arrays. */
static bool make_vertices(conversion *c, bool wants_uvs, bake_error *err) {
    bake_mesh *mesh = c->mesh;
    const size_t range_count = bake_range_count(c->position_count, BAKE_RANGE_SIZE);
    c->bounds = bake_alloc(range_count, sizeof *c->bounds, err);
    c->first_corners = bake_alloc_zeroed(&c->run, c->position_count, sizeof *c->first_corners, err);
    if (!c->bounds || !c->first_corners) {
        return false;
    }
    bake_parallel_ranges(&c->run, c->corner_count, find_first_corners, c);
    if (!split_seams(c, err)) {
        return false;
    }
    const size_t count = c->position_count + c->added.size / sizeof(added_vertex);
    if (!bake_mesh_check_counts(count, mesh->triangle_count, err) ||
        !create_attribute(&mesh->positions, true, 3 * count, err) ||
        !create_attribute(&mesh->uvs, wants_uvs && c->obj->counts[BAKE_OBJ_UV], 2 * count, err) ||
        !create_attribute(&mesh->normals, c->obj->counts[BAKE_OBJ_NORMAL], 3 * count, err)) {
        return false;
    }
    bake_parallel_ranges(&c->run, c->position_count, bound_positions, c);
    const bake_bounds bounds = bake_bounds_of_all(c->bounds, range_count);
    const vec3 origin = bake_bounds_origin(&bounds);
    memcpy(mesh->origin, &origin, sizeof mesh->origin);
    mesh->vertex_count = (uint32_t)count;
    bake_parallel_ranges(&c->run, count, copy_vertices, c);
    return true;
}

/* Writes the size - 2 triangles of the polygon that has these vertices. */
static bool triangulate(uint32_t *out, const bake_mesh *mesh, const uint32_t *vertices,
                        uint32_t size, bake_error *err) {
    if (size == 3) {
        memcpy(out, vertices, 3 * sizeof *out);
        return true;
    }
    vec3 few[8];
    vec3 *points = size <= BAKE_COUNT_OF(few) ? few : bake_alloc(size, sizeof *points, err);
    for (size_t i = 0; points && i < size; i++) {
        points[i] = bake_mesh_position(mesh, vertices[i]);
    }
    const bool ok = points && bake_triangulate(out, points, size, err);
    for (size_t i = 0; ok && i < 3 * (size_t)(size - 2); i++) {
        out[i] = vertices[out[i]];
    }
    if (points != few) {
        free(points);
    }
    return ok;
}

static void count_corners(void *context, size_t first, size_t end) {
    const conversion *c = context;
    const uint32_t *sizes = (const void *)c->obj->face_sizes.data;
    size_t count = 0;
    for (size_t f = first; f < end; f++) {
        count += sizes[f];
    }
    c->corners_before[first / BAKE_RANGE_SIZE + 1] = count;
}

static bool triangulate_range(void *context, size_t range, bake_error *err) {
    const conversion *c = context;
    const uint32_t *sizes = (const void *)c->obj->face_sizes.data;
    const size_t end = BAKE_MIN((range + 1) * BAKE_RANGE_SIZE, c->face_count);
    bool ok = true;
    for (size_t f = range * BAKE_RANGE_SIZE, corner = c->corners_before[range]; ok && f < end;
         corner += sizes[f++]) {
        ok = triangulate(c->mesh->indices + 3 * (corner - 2 * f), c->mesh, c->vertices + corner,
                         sizes[f], err);
    }
    return ok;
}

static bool make_triangles(conversion *c, bake_error *err) {
    const size_t range_count = bake_range_count(c->face_count, BAKE_RANGE_SIZE);
    c->corners_before = bake_alloc(range_count + 1, sizeof *c->corners_before, err);
    c->mesh->indices = bake_alloc_dense(c->mesh->triangle_count, sizeof(uint32_t[3]), err);
    if (!c->corners_before || !c->mesh->indices) {
        return false;
    }
    bake_parallel_ranges(&c->run, c->face_count, count_corners, c);
    for (size_t i = 0; i < range_count; i++) {
        c->corners_before[i + 1] += c->corners_before[i];
    }
    return bake_parallel_try(&c->run, range_count, triangulate_range, c, err);
}

bool bake_obj_take_mesh(bake_mesh *mesh, bake_obj *obj, bool wants_uvs, const bake_run *run,
                        bake_error *err) {
    conversion c = {.mesh = mesh,
                    .obj = obj,
                    .run = bake_run_for(run, bake_obj_corner_count(obj)),
                    .position_count = obj->counts[BAKE_OBJ_POSITION],
                    .corner_count = bake_obj_corner_count(obj),
                    .face_count = obj->face_sizes.size / sizeof(uint32_t),
                    .vertices = (void *)obj->indices[BAKE_OBJ_POSITION].data};
    const size_t triangle_count = c.corner_count - 2 * c.face_count;
    *mesh = (bake_mesh){.triangle_count = (uint32_t)triangle_count};
    bool ok = bake_mesh_check_counts(c.position_count, triangle_count, err) &&
              make_vertices(&c, wants_uvs, err);
    for (size_t k = 0; k < BAKE_OBJ_ATTRIBUTES; k++) {
        bake_bytes_free(&obj->attributes[k]);
    }
    bake_bytes_free(&obj->indices[BAKE_OBJ_UV]);
    bake_bytes_free(&obj->indices[BAKE_OBJ_NORMAL]);
    free(c.first_corners);
    free(c.has_seams);
    free(c.bounds);
    bake_bytes_free(&c.added);
    if (ok && triangle_count == c.face_count) {
        mesh->indices = c.vertices;
        obj->indices[BAKE_OBJ_POSITION] = (bake_bytes){0};
    } else {
        ok = ok && make_triangles(&c, err);
    }
    free(c.corners_before);
    return ok;
}
