/* Vertex normals for meshes that lack them: the faces of a smooth fan, each weighted by its angle
 * at the vertex, so that how a polygon was triangulated does not matter (Thuermer and Wuethrich
 * 1998). */
#include "core/error.h"
#include "core/weld.h"

#include <stdlib.h>
#include <string.h>

typedef struct smoothing {
    const bake_mesh *mesh;
    double min_cosine;
    /* Zero for a triangle that has no area or needs no normal. */
    vec3 *face_normals;
    uint32_t *welded;
    uint32_t *fans;
    /* By a fan's lowest corner. */
    float (*fan_normals)[3];
    /* For each welded vertex, a fan with area; or BAKE_NO_INDEX. */
    uint32_t *any_fan;
} smoothing;

static bool lacks_normal(const bake_mesh *mesh, size_t vertex) {
    return !mesh->normals || !vec3_has_direction(vec3_load(mesh->normals + 3 * vertex));
}

static bool has_all_normals(const bake_mesh *mesh) {
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        if (lacks_normal(mesh, v)) {
            return false;
        }
    }
    return mesh->normals != NULL;
}

static bool is_smooth(const void *context, size_t a, size_t b) {
    const smoothing *s = context;
    return vec3_has_direction(s->face_normals[a]) && vec3_has_direction(s->face_normals[b]) &&
           vec3_dot(s->face_normals[a], s->face_normals[b]) >= s->min_cosine;
}

static bool find_fans(smoothing *s, bake_error *err) {
    const bake_mesh *mesh = s->mesh;
    s->face_normals = bake_alloc(mesh->triangle_count, sizeof *s->face_normals, err);
    s->welded = bake_weld(mesh, 0, err);
    if (!s->face_normals || !s->welded) {
        return false;
    }
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t *v = mesh->indices + 3 * t;
        if ((lacks_normal(mesh, v[0]) || lacks_normal(mesh, v[1]) || lacks_normal(mesh, v[2])) &&
            bake_mesh_has_area(mesh, t)) {
            s->face_normals[t] = vec3_unit(bake_mesh_face_cross(mesh, t));
        }
    }
    s->fans = bake_fans(mesh, s->welded, is_smooth, s, err);
    return s->fans != NULL;
}

static bool sum_fans(smoothing *s, bake_error *err) {
    const bake_mesh *mesh = s->mesh;
    const size_t corner_count = 3 * (size_t)mesh->triangle_count;
    s->fan_normals = bake_alloc(corner_count, sizeof *s->fan_normals, err);
    s->any_fan = bake_alloc(mesh->vertex_count, sizeof *s->any_fan, err);
    if (!s->fan_normals || !s->any_fan) {
        return false;
    }
    memset(s->any_fan, 0xFF, mesh->vertex_count * sizeof *s->any_fan);
    for (size_t c = 0; c < corner_count; c++) {
        if (vec3_has_direction(s->face_normals[c / 3])) {
            float *sum = s->fan_normals[s->fans[c]];
            vec3_store(sum, vec3_madd(vec3_load(sum), s->face_normals[c / 3],
                                      bake_mesh_corner_angle(mesh, c)));
            s->any_fan[s->welded[mesh->indices[c]]] = s->fans[c];
        }
    }
    return true;
}

static vec3 fan_normal(const smoothing *s, uint32_t fan) {
    const vec3 up = {0, 1, 0};
    if (fan == BAKE_NO_INDEX) {
        return up;
    }
    return vec3_unit_or(vec3_load(s->fan_normals[fan]), vec3_unit_or(s->face_normals[fan / 3], up));
}

/* One vertex of the copy: a vertex of the source as one fan sees it. */
typedef struct split {
    uint32_t source;
    uint32_t fan;
    /* The next copy of the same source vertex, or 0. */
    uint32_t next;
} split;

/* Gives each corner a vertex with its fan's normal, and returns the number of vertices. */
static uint32_t split_vertices(uint32_t *indices, split *splits, const smoothing *s) {
    const bake_mesh *mesh = s->mesh;
    uint32_t count = mesh->vertex_count;
    for (uint32_t v = 0; v < count; v++) {
        splits[v] = (split){v, BAKE_NO_INDEX, 0};
    }
    for (size_t c = 0; c < 3 * (size_t)mesh->triangle_count; c++) {
        const uint32_t source = mesh->indices[c];
        uint32_t v = source;
        if (lacks_normal(mesh, source) && vec3_has_direction(s->face_normals[c / 3])) {
            if (splits[v].fan == BAKE_NO_INDEX) {
                splits[v].fan = s->fans[c];
            }
            /* Past this many creases at one vertex, a repeated copy is cheaper than the search. */
            for (int left = 32; splits[v].fan != s->fans[c] && splits[v].next && left; left--) {
                v = splits[v].next;
            }
            if (splits[v].fan != s->fans[c]) {
                v = count++;
                splits[v] = (split){source, s->fans[c], splits[source].next};
                splits[source].next = v;
            }
        }
        indices[c] = v;
    }
    return count;
}

static bool write_copy(bake_mesh *copy, const smoothing *s, bake_error *err) {
    const bake_mesh *mesh = s->mesh;
    const size_t corner_count = 3 * (size_t)mesh->triangle_count;
    split *splits = bake_alloc(mesh->vertex_count + corner_count, sizeof *splits, err);
    uint32_t *indices = bake_alloc(corner_count, sizeof *indices, err);
    const bool ok = splits && indices &&
                    bake_mesh_create(copy, split_vertices(indices, splits, s), mesh->triangle_count,
                                     bake_mesh_attributes(mesh) | BAKE_MESH_NORMALS, err);
    for (size_t v = 0; ok && v < copy->vertex_count; v++) {
        const split *from = &splits[v];
        bake_mesh_copy_vertex(copy, v, mesh, from->source);
        if (lacks_normal(mesh, from->source)) {
            const uint32_t fan =
                from->fan != BAKE_NO_INDEX ? from->fan : s->any_fan[s->welded[from->source]];
            vec3_store(copy->normals + 3 * v, fan_normal(s, fan));
        }
    }
    if (ok) {
        memcpy(copy->indices, indices, corner_count * sizeof *indices);
        memcpy(copy->origin, mesh->origin, sizeof copy->origin);
    }
    free(splits);
    free(indices);
    return ok;
}

bool bake_mesh_with_normals(bake_mesh *copy, const bake_mesh *mesh, float crease_radians,
                            bake_error *err) {
    /* The slack keeps faces that meet at just the crease angle from going either way. */
    smoothing s = {.mesh = mesh, .min_cosine = cos((double)crease_radians) - 1e-6};
    if (!copy || copy == mesh) {
        return BAKE_FAIL(err, USAGE, "copy is NULL, or is the mesh itself");
    }
    *copy = (bake_mesh){0};
    if (!bake_mesh_check(mesh, err)) {
        return false;
    }
    if (has_all_normals(mesh)) {
        return bake_mesh_copy(copy, mesh, err);
    }
    if (!isfinite(crease_radians)) {
        return BAKE_FAIL(err, USAGE, "crease_radians must be finite");
    }
    const bool ok = find_fans(&s, err) && sum_fans(&s, err) && write_copy(copy, &s, err);
    free(s.face_normals);
    free(s.welded);
    free(s.fans);
    free(s.fan_normals);
    free(s.any_fan);
    return ok;
}
