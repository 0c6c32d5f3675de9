/* A model from an OBJ or a PLY. An OBJ indexes positions, UVs and normals apart, while a mesh has
 * one index for all three. Vertex i is the file's i-th position, with the UV and normal that it is
 * first used with, and each other combination is appended; so results can be matched to the file by
 * vertex index. */
#include "core/error.h"
#include "core/mesh.h"
#include "core/polygon.h"
#include "formats/io/file.h"
#include "formats/mesh/model_sources.h"
#include "formats/mesh/obj.h"

#include <stdlib.h>
#include <string.h>

/* Past this many combinations at one position, a repeated vertex is cheaper than the search. */
enum { MAX_SEARCH = 32 };

typedef struct obj_vertex {
    bake_obj_corner corner;
    /* The next vertex at the same position, or 0. */
    uint32_t next;
} obj_vertex;

typedef struct conversion {
    const bake_obj *obj;
    const bake_obj_corner *corners;
    size_t corner_count;
    obj_vertex *vertices;
    uint32_t vertex_count;
    uint32_t *vertex_of_corner;
} conversion;

/* Returns a corner's position, UV or normal, for k of BAKE_OBJ_POSITION, _UV or _NORMAL; or zeros
 * if it has none. */
static const void *attribute_of(const bake_obj *obj, bake_obj_corner corner, size_t k) {
    const size_t sizes[] = {sizeof(vec3), sizeof(float[2]), sizeof(float[3])};
    static const float none[3];
    return corner.index[k] ? obj->attributes[k].data + (corner.index[k] - 1) * sizes[k]
                           : (const void *)none;
}

/* Compares two corners at one position. It compares values as well as indices, since many exporters
 * write a UV and a normal for every corner. */
static bool same_vertex(const bake_obj *obj, bake_obj_corner a, bake_obj_corner b) {
    return memcmp(&a, &b, sizeof a) == 0 ||
           (memcmp(attribute_of(obj, a, BAKE_OBJ_UV), attribute_of(obj, b, BAKE_OBJ_UV),
                   sizeof(float[2])) == 0 &&
            memcmp(attribute_of(obj, a, BAKE_OBJ_NORMAL), attribute_of(obj, b, BAKE_OBJ_NORMAL),
                   sizeof(float[3])) == 0);
}

/* Returns the vertex that has the corner's position, UV and normal, and adds it if it is new. */
static uint32_t vertex_for(conversion *c, bake_obj_corner corner) {
    const uint32_t first = corner.index[BAKE_OBJ_POSITION] - 1;
    if (!c->vertices[first].corner.index[BAKE_OBJ_POSITION]) {
        c->vertices[first].corner = corner;
    }
    uint32_t v = first;
    for (int tries = 1; !same_vertex(c->obj, c->vertices[v].corner, corner); tries++) {
        v = c->vertices[v].next;
        if (v == 0 || tries == MAX_SEARCH) {
            c->vertices[c->vertex_count] = (obj_vertex){corner, c->vertices[first].next};
            c->vertices[first].next = c->vertex_count;
            return c->vertex_count++;
        }
    }
    return v;
}

/* Chooses the origin from the positions that faces use, and copies every vertex. */
static void fill_vertices(bake_mesh *mesh, const conversion *c) {
    const vec3 *positions = (const void *)c->obj->attributes[BAKE_OBJ_POSITION].data;
    const size_t position_count = c->obj->counts[BAKE_OBJ_POSITION];
    bake_bounds bounds = bake_bounds_empty();
    for (size_t v = 0; v < position_count; v++) {
        if (c->vertices[v].corner.index[BAKE_OBJ_POSITION]) {
            bake_bounds_add(&bounds, positions[v]);
        }
    }
    const vec3 origin = bake_bounds_origin(&bounds);
    memcpy(mesh->origin, &origin, sizeof mesh->origin);
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        const bake_obj_corner corner = c->vertices[v].corner;
        const size_t position = v < position_count ? v : corner.index[BAKE_OBJ_POSITION] - 1;
        vec3_store(mesh->positions + 3 * v, vec3_sub(positions[position], origin));
        if (mesh->uvs) {
            memcpy(mesh->uvs + 2 * v, attribute_of(c->obj, corner, BAKE_OBJ_UV), sizeof(float[2]));
        }
        if (mesh->normals) {
            memcpy(mesh->normals + 3 * v, attribute_of(c->obj, corner, BAKE_OBJ_NORMAL),
                   sizeof(float[3]));
        }
    }
}

/* Writes the size - 2 triangles of the polygon that has these vertices. */
static bool triangulate(uint32_t *out, bake_bytes *scratch, const bake_mesh *mesh,
                        const uint32_t *vertices, uint32_t size, bake_error *err) {
    if (size == 3) {
        memcpy(out, vertices, 3 * sizeof *out);
        return true;
    }
    bake_bytes_cut(scratch, 0);
    vec3 *points = (void *)bake_bytes_extend(scratch, size * sizeof *points);
    for (size_t i = 0; points && i < size; i++) {
        points[i] = bake_mesh_position(mesh, vertices[i]);
    }
    const bool ok = bake_bytes_check(scratch, err) && bake_triangulate(out, points, size, err);
    for (size_t i = 0; ok && i < 3 * (size_t)(size - 2); i++) {
        out[i] = vertices[out[i]];
    }
    return ok;
}

/* Appends a part and a node for one run of faces. */
static bool name_part(bake_model *model, const bake_obj_run *run, uint32_t uv_set,
                      bake_error *err) {
    const uint32_t index = model->part_count++;
    bake_part *part = &model->parts[index];
    *part = (bake_part){.node = index,
                        .mesh_name = bake_copy_text(run->group, err),
                        .material_name = bake_copy_text(run->material, err),
                        .uv_set_count = run->has_uvs,
                        .has_uvs = run->has_uvs && uv_set == 0,
                        .look = BAKE_PLAIN_LOOK};
    model->nodes[model->node_count++] =
        (bake_node){bake_copy_text(*run->object ? run->object : run->group, err), BAKE_NO_INDEX};
    return part->mesh_name && part->material_name && model->nodes[index].name;
}

static bool fill_parts(bake_model *model, const conversion *c, uint32_t uv_set, bake_error *err) {
    const bake_obj_run *runs = (const void *)c->obj->runs.data;
    const size_t run_count = c->obj->runs.size / sizeof *runs;
    const uint32_t *size = (const void *)c->obj->face_sizes.data;
    model->parts = bake_alloc(run_count, sizeof *model->parts, err);
    model->nodes = bake_alloc(run_count, sizeof *model->nodes, err);
    bake_bytes scratch = {0};
    size_t corner = 0;
    uint32_t triangle = 0;
    bool ok = model->parts && model->nodes;
    for (size_t r = 0; ok && r < run_count; r++) {
        ok = name_part(model, &runs[r], uv_set, err);
        bake_part *part = &model->parts[r];
        part->first_triangle = triangle;
        part->has_normals = c->corners[corner].index[BAKE_OBJ_NORMAL] != 0;
        for (size_t f = 0; ok && f < runs[r].face_count; f++, size++) {
            ok = triangulate(model->mesh.indices + 3 * (size_t)triangle, &scratch, &model->mesh,
                             c->vertex_of_corner + corner, *size, err);
            corner += *size;
            triangle += *size - 2;
        }
        part->triangle_count = triangle - part->first_triangle;
    }
    bake_bytes_free(&scratch);
    return ok;
}

static bool convert(bake_model *model, const bake_obj *obj, uint32_t uv_set, bake_error *err) {
    conversion c = {.obj = obj,
                    .corners = (const void *)obj->corners.data,
                    .corner_count = obj->corners.size / sizeof *c.corners,
                    .vertex_count = (uint32_t)obj->counts[BAKE_OBJ_POSITION]};
    const size_t triangle_count = c.corner_count - 2 * obj->face_sizes.size / sizeof(uint32_t);
    if (triangle_count == 0) {
        return BAKE_FAIL(err, UNSUPPORTED, BAKE_NO_FACES);
    }
    if (!bake_mesh_check_counts(obj->counts[BAKE_OBJ_POSITION], triangle_count, err)) {
        return false;
    }
    c.vertices = bake_alloc(c.vertex_count + c.corner_count, sizeof *c.vertices, err);
    c.vertex_of_corner = bake_alloc(c.corner_count, sizeof *c.vertex_of_corner, err);
    bool ok = c.vertices && c.vertex_of_corner;
    for (size_t i = 0; ok && i < c.corner_count; i++) {
        c.vertex_of_corner[i] = vertex_for(&c, c.corners[i]);
    }
    const unsigned attributes = (obj->counts[BAKE_OBJ_UV] && uv_set == 0 ? BAKE_MESH_UVS : 0U) |
                                (obj->counts[BAKE_OBJ_NORMAL] ? BAKE_MESH_NORMALS : 0U);
    ok = ok && bake_mesh_create(&model->mesh, c.vertex_count, triangle_count, attributes, err);
    if (ok) {
        fill_vertices(&model->mesh, &c);
    }
    ok = ok && fill_parts(model, &c, uv_set, err);
    free(c.vertices);
    free(c.vertex_of_corner);
    return ok;
}

/* Adds the path of the material library that has this name to the model's opened_files, if that
 * file exists; and returns whether it does. */
static bool list_library(bake_model *model, const char *obj_path, const char *name, size_t length) {
    bake_bytes *files = &model->opened_files;
    const size_t start = files->size;
    bake_bytes word = {0};
    bake_bytes_add(&word, name, length);
    files->failed |= word.failed;
    bake_side_path(files, obj_path, word.size ? (const char *)word.data : "");
    bake_bytes_free(&word);
    const bool exists = length > 0 && !files->failed &&
                        bake_file_exists((const char *)files->data + start, model->files);
    bake_bytes_cut(files, exists ? files->size : start);
    return exists;
}

/* The words after mtllib are several names, or one with spaces in it. */
static void list_libraries(bake_model *model, const bake_obj *obj, const char *path) {
    const char *const *lines = (const void *)obj->libraries.data;
    for (size_t i = 0; i < obj->libraries.size / sizeof *lines; i++) {
        const char *at = list_library(model, path, lines[i], strlen(lines[i])) ? "" : lines[i];
        while (*at) {
            const size_t length = strcspn(at, " \t");
            list_library(model, path, at, length);
            at += length + strspn(at + length, " \t");
        }
    }
}

bool bake_model_from_obj(bake_model *model, const char *path, uint32_t uv_set, bake_error *err) {
    bake_bytes text;
    bake_obj obj;
    bool ok = bake_obj_read(&obj, &text, path, model->files, err) &&
              (convert(model, &obj, uv_set, err) || BAKE_FAIL_IN(err, path));
    model->skipped_count = obj.skipped_count;
    bake_bytes_add(&model->opened_files, path, strlen(path) + 1);
    list_libraries(model, &obj, path);
    for (size_t at = strlen(path) + 1; ok && at < model->opened_files.size;
         at += strlen((const char *)model->opened_files.data + at) + 1) {
        ok = bake_model_apply_library(model, (const char *)model->opened_files.data + at, err);
    }
    bake_obj_free(&obj);
    bake_bytes_free(&text);
    return ok && (bake_bytes_check(&model->opened_files, err) || BAKE_FAIL_IN(err, path));
}
