#include "tools/play/scene/meshes.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/mesh/model.h"

#include <stdlib.h>
#include <string.h>

enum { BALL_ROWS = 48, BALL_COLUMNS = 96 };

bool play_mesh_read(bake_mesh *mesh, const char *path, const bake_label *map,
                    const bake_list *selection, bake_bytes *opened, bake_error *err) {
    const double uv_set = bake_clamp(bake_label_number(map, "uv-set", 0), 0, UINT8_MAX);
    const double crease_degrees =
        bake_clamp(bake_label_number(map, "crease-angle", BAKE_CREASE_DEGREES), 0, 180);
    bake_model model;
    if (!bake_model_read(&model, path, NULL, NULL, (uint32_t)uv_set, err)) {
        return false;
    }
    bake_bytes_add(opened, model.opened_files.data, model.opened_files.size);
    const bool ok =
        bake_mesh_with_normals(mesh, &model.mesh, (float)(crease_degrees * BAKE_PI / 180), err) &&
        (selection->count == 0 ||
         bake_model_keep_selected(mesh, &model, selection->items, selection->count, err));
    bake_model_free(&model);
    return ok || BAKE_FAIL_IN(err, path);
}

/* Copies a named channel into every stride-th float of `out`. */
static bool copy_channel(float *out, size_t stride, const bake_table *table, const char *name,
                         bake_error *err) {
    const int channel = bake_table_find(table, name);
    for (size_t v = 0; channel >= 0 && v < table->values.width; v++) {
        out[v * stride] = bake_texel(&table->values, v, 0)[channel];
    }
    return channel >= 0 || BAKE_FAIL(err, UNSUPPORTED, "its vertices have no %s", name);
}

/* Splits each face into a fan, and returns the triangle count. A NULL `out` only counts. */
static size_t copy_triangles(uint32_t *out, const bake_table *table) {
    const uint32_t *face = (const void *)table->faces.data;
    size_t count = 0;
    for (; face && (const uint8_t *)face < table->faces.data + table->faces.size;
         face += 1 + face[0]) {
        for (size_t i = 3; i <= face[0]; i++, count++) {
            if (out) {
                memcpy(out + 3 * count, (const uint32_t[]){face[1], face[i - 1], face[i]},
                       3 * sizeof *out);
            }
        }
    }
    return count;
}

bool play_mesh_of_table(bake_mesh *mesh, const bake_table *table, bake_error *err) {
    const char *const names[] = {"x", "y", "z", "nx", "ny", "nz", "s", "t"};
    const unsigned attributes = (bake_table_find(table, "nx") >= 0 ? BAKE_MESH_NORMALS : 0) |
                                (bake_table_find(table, "s") >= 0 ? BAKE_MESH_UVS : 0);
    const size_t count = copy_triangles(NULL, table);
    bool ok = (count > 0 || BAKE_FAIL(err, UNSUPPORTED, "no faces")) &&
              bake_mesh_create(mesh, table->values.width, count, attributes, err);
    for (size_t i = 0; ok && i < BAKE_COUNT_OF(names); i++) {
        float *array = (float *const[]){mesh->positions, mesh->normals, mesh->uvs}[i / 3];
        ok = !array || copy_channel(array + i % 3, i < 6 ? 3 : 2, table, names[i], err);
    }
    ok = ok && copy_triangles(mesh->indices, table) && bake_mesh_check(mesh, err);
    if (ok && !mesh->normals) {
        mesh->normals = bake_alloc(mesh->vertex_count, sizeof(float[3]), err);
        for (size_t c = 0; mesh->normals && c < 3 * count; c++) {
            float *sum = mesh->normals + 3 * (size_t)mesh->indices[c];
            vec3_store(sum, vec3_add(vec3_load(sum), vec3_unit(bake_mesh_face_cross(mesh, c / 3))));
        }
    }
    return (ok && mesh->normals) || BAKE_FAIL_IN(err, table->path);
}

/* Makes a grid with UVs and triangles, and leaves its positions and normals zero. */
static bool create_grid(bake_mesh *mesh, uint32_t columns, uint32_t rows, bake_error *err) {
    if (!bake_mesh_create(mesh, (size_t)(columns + 1) * (rows + 1), 2 * (size_t)columns * rows,
                          BAKE_MESH_NORMALS | BAKE_MESH_UVS, err)) {
        return false;
    }
    uint32_t *index = mesh->indices;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        const uint32_t column = v % (columns + 1);
        const uint32_t row = v / (columns + 1);
        mesh->uvs[2 * (size_t)v] = (float)column / (float)columns;
        mesh->uvs[2 * (size_t)v + 1] = (float)row / (float)rows;
        if (column < columns && row < rows) {
            const uint32_t above = v + columns + 1;
            memcpy(index, (const uint32_t[]){v, v + 1, above + 1, v, above + 1, above},
                   6 * sizeof *index);
            index += 6;
        }
    }
    return true;
}

bool play_mesh_ball(bake_mesh *mesh, bake_error *err) {
    const bool ok = create_grid(mesh, BALL_COLUMNS, BALL_ROWS, err);
    for (size_t v = 0; ok && v < mesh->vertex_count; v++) {
        const double longitude = 2 * BAKE_PI * (double)mesh->uvs[2 * v];
        const double polar = BAKE_PI * (double)mesh->uvs[2 * v + 1];
        const vec3 point = {sin(polar) * sin(longitude), -cos(polar), sin(polar) * cos(longitude)};
        vec3_store(mesh->positions + 3 * v, point);
        vec3_store(mesh->normals + 3 * v, point);
    }
    return ok;
}

bool play_mesh_square(bake_mesh *mesh, bake_error *err) {
    const bool ok = create_grid(mesh, 1, 1, err);
    for (size_t v = 0; ok && v < mesh->vertex_count; v++) {
        memcpy(mesh->positions + 3 * v, mesh->uvs + 2 * v, 2 * sizeof *mesh->uvs);
        mesh->normals[3 * v + 2] = 1;
    }
    return ok;
}
