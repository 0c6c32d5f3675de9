/* A surface as a mesh of triangles. */
#include "cage/surface.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct split_vertex {
    /* The first corner that has it, and the next one at the same vertex of the surface. Each is one
     * too high, so that 0 is none. */
    uint32_t corner, next;
} split_vertex;

static bool same_side(const bake_surface *s, size_t a, size_t b) {
    return bake_surface_normal_index(s, a) == bake_surface_normal_index(s, b) &&
           (!s->uvs || s->uv_indices[a] == s->uv_indices[b]);
}

/* Returns the number of vertices. The first side of each keeps its index. */
static uint32_t split_corners(uint32_t *indices, split_vertex *vertices, const bake_surface *s) {
    uint32_t count = s->vertex_count;
    for (uint32_t c = 0; c < s->corner_count; c++) {
        uint32_t v = s->indices[c];
        while (vertices[v].corner && !same_side(s, vertices[v].corner - 1, c)) {
            vertices[v].next = vertices[v].next ? vertices[v].next : ++count;
            v = vertices[v].next - 1;
        }
        vertices[v].corner = vertices[v].corner ? vertices[v].corner : c + 1;
        indices[c] = v;
    }
    return count;
}

static bool create(bake_mesh *mesh, const bake_surface *s, const uint32_t *indices,
                   size_t vertex_count, unsigned attributes, bake_error *err) {
    if (!bake_mesh_create(mesh, vertex_count, s->corner_count - 2 * (size_t)s->face_count,
                          attributes, err)) {
        return false;
    }
    memcpy(mesh->origin, s->origin, sizeof mesh->origin);
    uint32_t *out = mesh->indices;
    for (size_t f = 0; f < s->face_count; f++) {
        const uint32_t start = bake_surface_start(s, f);
        for (uint32_t c = start + 2; c < bake_surface_start(s, f + 1); c++) {
            *out++ = indices[start];
            *out++ = indices[c - 1];
            *out++ = indices[c];
        }
    }
    return true;
}

static void fill_split(const bake_mesh *mesh, uint32_t *origins, const split_vertex *vertices,
                       const bake_surface *s) {
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        const size_t c = vertices[v].corner - 1;
        origins[v] = vertices[v].corner ? s->indices[c] : (uint32_t)v;
        memcpy(mesh->positions + 3 * v, s->positions + 3 * (size_t)origins[v], sizeof(float[3]));
        if (vertices[v].corner && s->normals) {
            memcpy(mesh->normals + 3 * v, s->normals + 3 * (size_t)bake_surface_normal_index(s, c),
                   sizeof(float[3]));
        }
        if (vertices[v].corner && s->uvs) {
            memcpy(mesh->uvs + 2 * v, s->uvs + 2 * (size_t)s->uv_indices[c], sizeof(float[2]));
        }
    }
}

static bool split_mesh(bake_mesh *mesh, uint32_t **origins, const bake_surface *s,
                       bake_error *err) {
    uint32_t *indices = bake_alloc_dense(s->corner_count, sizeof *indices, err);
    split_vertex *vertices =
        bake_alloc((size_t)s->vertex_count + s->corner_count, sizeof *vertices, err);
    const uint32_t count = indices && vertices ? split_corners(indices, vertices, s) : 0;
    uint32_t *from = indices && vertices ? bake_alloc(count, sizeof *from, err) : NULL;
    const bool ok = from && create(mesh, s, indices, count,
                                   BAKE_MESH_NORMALS | (s->uvs ? BAKE_MESH_UVS : 0), err);
    if (ok) {
        fill_split(mesh, from, vertices, s);
    }
    if (ok && origins) {
        *origins = from;
    } else {
        free(from);
    }
    free(indices);
    free(vertices);
    return ok;
}

bool bake_surface_mesh(bake_mesh *mesh, uint32_t **origins, const bake_surface *surface, bool split,
                       bake_error *err) {
    if (split) {
        return split_mesh(mesh, origins, surface, err);
    }
    if (!create(mesh, surface, surface->indices, surface->vertex_count, 0, err)) {
        return false;
    }
    memcpy(mesh->positions, surface->positions, surface->vertex_count * sizeof(float[3]));
    mesh->normals = bake_surface_vertex_normals(surface, err);
    if (!mesh->normals) {
        bake_mesh_free(mesh);
    }
    return mesh->normals != NULL;
}
