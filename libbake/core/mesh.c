#include "core/mesh.h"

#include "core/error.h"
#include "core/parallel.h"

#include <stdlib.h>
#include <string.h>

static bool create_attribute(float **array, bool wanted, size_t float_count, bake_error *err) {
    *array = wanted ? bake_alloc(float_count, sizeof(float), err) : NULL;
    return *array || !wanted;
}

bool bake_mesh_check_counts(size_t vertex_count, size_t triangle_count, bake_error *err) {
    return (triangle_count <= BAKE_MAX_TRIANGLES && vertex_count <= 3UL * BAKE_MAX_TRIANGLES) ||
           BAKE_FAIL(err, OVER_LIMIT, "%zu triangles on %zu vertices; the limit is %u triangles",
                     triangle_count, vertex_count, BAKE_MAX_TRIANGLES);
}

bool bake_mesh_create(bake_mesh *mesh, size_t vertex_count, size_t triangle_count,
                      unsigned attributes, bake_error *err) {
    *mesh = (bake_mesh){.vertex_count = (uint32_t)vertex_count,
                        .triangle_count = (uint32_t)triangle_count};
    if (bake_mesh_check_counts(vertex_count, triangle_count, err) &&
        create_attribute(&mesh->positions, true, 3 * vertex_count, err) &&
        create_attribute(&mesh->normals, attributes & BAKE_MESH_NORMALS, 3 * vertex_count, err) &&
        create_attribute(&mesh->uvs, attributes & BAKE_MESH_UVS, 2 * vertex_count, err) &&
        create_attribute(&mesh->tangents, attributes & BAKE_MESH_TANGENTS, 4 * vertex_count, err)) {
        mesh->indices = bake_alloc(3 * triangle_count, sizeof *mesh->indices, err);
    }
    if (!mesh->indices) {
        bake_mesh_free(mesh);
        return false;
    }
    return true;
}

void bake_mesh_free(bake_mesh *mesh) {
    if (!mesh) {
        return;
    }
    free(mesh->positions);
    free(mesh->normals);
    free(mesh->uvs);
    free(mesh->tangents);
    free(mesh->indices);
    *mesh = (bake_mesh){0};
}

unsigned bake_mesh_attributes(const bake_mesh *mesh) {
    return (mesh->normals ? BAKE_MESH_NORMALS : 0U) | (mesh->uvs ? BAKE_MESH_UVS : 0U) |
           (mesh->tangents ? BAKE_MESH_TANGENTS : 0U);
}

static void copy_attribute(float *array, size_t to, const float *source, size_t from, size_t size) {
    if (array && source) {
        memmove(array + to * size, source + from * size, size * sizeof *array);
    }
}

void bake_mesh_copy_vertex(bake_mesh *mesh, size_t to, const bake_mesh *source, size_t from) {
    copy_attribute(mesh->positions, to, source->positions, from, 3);
    copy_attribute(mesh->normals, to, source->normals, from, 3);
    copy_attribute(mesh->uvs, to, source->uvs, from, 2);
    copy_attribute(mesh->tangents, to, source->tangents, from, 4);
}

bool bake_mesh_copy(bake_mesh *copy, const bake_mesh *mesh, bake_error *err) {
    if (!bake_mesh_create(copy, mesh->vertex_count, mesh->triangle_count,
                          bake_mesh_attributes(mesh), err)) {
        return false;
    }
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        bake_mesh_copy_vertex(copy, v, mesh, v);
    }
    for (size_t c = 0; c < 3 * (size_t)mesh->triangle_count; c++) {
        copy->indices[c] = mesh->indices[c];
    }
    memcpy(copy->origin, mesh->origin, sizeof copy->origin);
    return true;
}

bool bake_mesh_subset(bake_mesh *subset, const bake_mesh *mesh, const bool *keep, bake_error *err) {
    /* A kept vertex's new index plus one. */
    uint32_t *number = bake_alloc(mesh->vertex_count, sizeof *number, err);
    if (!number) {
        return false;
    }
    const size_t corner_count = 3 * (size_t)mesh->triangle_count;
    size_t kept_corners = 0;
    for (size_t c = 0; c < corner_count; c++) {
        number[mesh->indices[c]] |= !keep || keep[c / 3];
        kept_corners += !keep || keep[c / 3];
    }
    uint32_t kept_vertices = 0;
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        number[v] = number[v] ? ++kept_vertices : 0;
    }
    const bool ok =
        bake_mesh_create(subset, kept_vertices, kept_corners / 3, bake_mesh_attributes(mesh), err);
    for (size_t c = 0, out = 0; ok && c < corner_count; c++) {
        if (!keep || keep[c / 3]) {
            subset->indices[out] = number[mesh->indices[c]] - 1;
            bake_mesh_copy_vertex(subset, subset->indices[out++], mesh, mesh->indices[c]);
        }
    }
    memcpy(subset->origin, mesh->origin, sizeof subset->origin);
    free(number);
    return ok;
}

/* A pass over a mesh is cut into this many spans, or one if it runs on one thread. */
enum { MAX_SPANS = 64 };

typedef struct mesh_pass {
    const bake_mesh *mesh;
    bake_run threads;
    size_t span_count;
    bake_bounds *boxes;
} mesh_pass;

static mesh_pass pass_over(const bake_mesh *mesh, const bake_run *run) {
    const bake_run threads = bake_run_for(run, mesh->triangle_count);
    return (mesh_pass){mesh, threads, bake_thread_count(&threads) > 1 ? MAX_SPANS : 1};
}

/* Returns the first of `count` items that falls to a span. */
static size_t span_start(const mesh_pass *pass, size_t span, size_t count) {
    return count * span / pass->span_count;
}

static bool check_positions(void *context, size_t span, bake_error *err) {
    const bake_mesh *mesh = ((const mesh_pass *)context)->mesh;
    const size_t end = span_start(context, span + 1, mesh->vertex_count);
    for (size_t v = span_start(context, span, mesh->vertex_count); v < end; v++) {
        const vec3 p = vec3_add(bake_mesh_origin(mesh), bake_mesh_position(mesh, v));
        if (!bake_check_coordinate(p.x, err) || !bake_check_coordinate(p.y, err) ||
            !bake_check_coordinate(p.z, err)) {
            return false;
        }
    }
    return true;
}

static bool check_indices(void *context, size_t span, bake_error *err) {
    const bake_mesh *mesh = ((const mesh_pass *)context)->mesh;
    const size_t end = 3 * span_start(context, span + 1, mesh->triangle_count);
    for (size_t c = 3 * span_start(context, span, mesh->triangle_count); c < end; c++) {
        if (mesh->indices[c] >= mesh->vertex_count) {
            return BAKE_FAIL(err, DAMAGED, "triangle %zu uses vertex %u of %u", c / 3,
                             mesh->indices[c], mesh->vertex_count);
        }
    }
    return true;
}

bool bake_mesh_check_on(const bake_run *run, const bake_mesh *mesh, bake_error *err) {
    if (!BAKE_GIVEN(mesh, err) ||
        !bake_mesh_check_counts(mesh->vertex_count, mesh->triangle_count, err)) {
        return false;
    }
    if ((mesh->vertex_count && !mesh->positions) || (mesh->triangle_count && !mesh->indices)) {
        return BAKE_FAIL(err, USAGE, "a mesh's positions or indices are NULL");
    }
    mesh_pass pass = pass_over(mesh, run);
    return bake_parallel_try(&pass.threads, pass.span_count, check_positions, &pass, err) &&
           bake_parallel_try(&pass.threads, pass.span_count, check_indices, &pass, err);
}

bool bake_mesh_check(const bake_mesh *mesh, bake_error *err) {
    return bake_mesh_check_on(&(bake_run){.thread_count = 1}, mesh, err);
}

bool bake_mesh_check_not_empty(const bake_mesh *mesh, const char *name, bake_error *err) {
    return mesh->triangle_count > 0 || BAKE_FAIL(err, UNSUPPORTED, "%s has no triangles", name);
}

bake_bounds bake_bounds_of_all(const bake_bounds *boxes, size_t count) {
    bake_bounds all = bake_bounds_empty();
    for (size_t i = 0; i < count; i++) {
        if (boxes[i].low.x <= boxes[i].high.x) {
            bake_bounds_add(&all, boxes[i].low);
            bake_bounds_add(&all, boxes[i].high);
        }
    }
    return all;
}

static void bound_span(void *context, size_t span) {
    const mesh_pass *pass = context;
    const bake_mesh *mesh = pass->mesh;
    const size_t end = 3 * span_start(pass, span + 1, mesh->triangle_count);
    bake_bounds bounds = bake_bounds_empty();
    for (size_t c = 3 * span_start(pass, span, mesh->triangle_count); c < end; c++) {
        bake_bounds_add(
            &bounds, vec3_add(bake_mesh_origin(mesh), bake_mesh_position(mesh, mesh->indices[c])));
    }
    pass->boxes[span] = bounds;
}

bake_bounds bake_mesh_bounds_on(const bake_run *run, const bake_mesh *mesh) {
    bake_bounds boxes[MAX_SPANS];
    mesh_pass pass = pass_over(mesh, run);
    pass.boxes = boxes;
    bake_parallel_for(&pass.threads, pass.span_count, bound_span, &pass);
    return bake_bounds_of_all(boxes, pass.span_count);
}

bake_bounds bake_mesh_bounds(const bake_mesh *mesh) {
    return bake_mesh_bounds_on(&(bake_run){.thread_count = 1}, mesh);
}

/* Sterbenz 1974: a - b is exact when neither is more than twice the other. */
static double axis_origin(double low, double high) {
    if (low <= high && low > 0 && high <= 2 * low) {
        return low;
    }
    return low <= high && high < 0 && low >= 2 * high ? high : 0;
}

vec3 bake_bounds_origin(const bake_bounds *bounds) {
    return (vec3){axis_origin(bounds->low.x, bounds->high.x),
                  axis_origin(bounds->low.y, bounds->high.y),
                  axis_origin(bounds->low.z, bounds->high.z)};
}
