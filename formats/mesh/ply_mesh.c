/* Turning a decoded PLY into a bake_obj, so that models and cages are built from both formats by
 * one piece of code. Normals come from the vertices. UVs come from the faces' texcoord lists if
 * every corner has a pair, and otherwise from the vertices. */
#include "formats/mesh/ply.h"

#include "core/error.h"
#include "core/image.h"
#include "core/mesh.h"
#include "formats/mesh/ply_header.h"

#include <string.h>

/* Copies the named channels into one of the OBJ's lists. Returns false, having copied nothing, if a
 * channel is missing. */
static bool add_attribute(bake_obj *obj, size_t attribute, const bake_table *table,
                          const char *const *names, size_t count) {
    int channels[3];
    for (size_t i = 0; i < count; i++) {
        channels[i] = bake_table_find(table, names[i]);
        if (channels[i] < 0) {
            return false;
        }
    }
    for (size_t i = 0; i < count * table->values.width; i++) {
        bake_bytes_add(&obj->attributes[attribute],
                       bake_texel(&table->values, i / count, 0) + channels[i % count],
                       sizeof(float));
    }
    obj->counts[attribute] = table->values.width;
    obj->follows_positions[attribute] = true;
    return true;
}

/* Takes the first pair of names that the vertices have; exporters disagree on them. */
static void add_uvs(bake_obj *obj, const bake_table *table) {
    bool is_found = false;
    for (size_t i = 0; !is_found && i < PLY_UV_NAMINGS; i++) {
        is_found = add_attribute(obj, BAKE_OBJ_UV, table, bake_ply_uv_names[i], 2);
    }
}

/* `faces` holds each face's size and then its indices, which count from 0 where an OBJ's count from
 * 1. */
static void add_faces(bake_obj *obj, const bake_bytes *faces, bool has_corner_uvs) {
    const uint32_t *words = (const void *)faces->data;
    bake_obj_run run = {"", "", "", .has_uvs = obj->counts[BAKE_OBJ_UV] > 0};
    for (uint32_t corner = 0, size = 0;
         words && words < (const uint32_t *)(const void *)(faces->data + faces->size);
         words += 1 + size, corner += size) {
        size = *words;
        for (uint32_t i = 0; size >= 3 && i < size; i++) {
            bake_bytes_add_u32(&obj->indices[BAKE_OBJ_POSITION], words[1 + i] + 1);
            if (has_corner_uvs) {
                bake_bytes_add_u32(&obj->indices[BAKE_OBJ_UV], corner + i + 1);
            }
        }
        bake_bytes_add(&obj->face_sizes, &size, size >= 3 ? sizeof size : 0);
        run.face_count += size >= 3;
        if (size < 3) {
            bake_bytes_add_u32(&obj->short_faces, (uint32_t)run.face_count);
            obj->skipped_count++;
        }
    }
    run.corner_count = bake_obj_corner_count(obj);
    bake_bytes_add(&obj->runs, &run, run.face_count ? sizeof run : 0);
}

static bool check_positions(const bake_bytes *positions, size_t count, bake_error *err) {
    const double *values = (const void *)positions->data;
    if (positions->size != count * sizeof(double[3])) {
        return BAKE_FAIL(err, UNSUPPORTED, "this PLY's vertices have no x, y and z");
    }
    for (size_t i = 0; i < 3 * count; i++) {
        if (!bake_check_coordinate(values[i], err)) {
            return false;
        }
    }
    return true;
}

bool bake_ply_parse(bake_obj *obj, const bake_bytes *file, bake_error *err) {
    bake_table table = {0};
    *obj = (bake_obj){0};
    bake_bytes *uvs = &obj->attributes[BAKE_OBJ_UV];
    bake_ply_extras extras = {&obj->attributes[BAKE_OBJ_POSITION], uvs};
    const bool ok = bake_ply_decode_more(&table, &extras, file, err) &&
                    bake_bytes_check(extras.positions, err) &&
                    check_positions(extras.positions, table.values.width, err);
    if (ok) {
        const size_t corner_count = table.faces.size / sizeof(uint32_t) - table.face_count;
        const bool has_corner_uvs = uvs->size && uvs->size == corner_count * sizeof(float[2]);
        obj->counts[BAKE_OBJ_POSITION] = table.values.width;
        obj->counts[BAKE_OBJ_UV] = has_corner_uvs ? corner_count : 0;
        if (!has_corner_uvs) {
            bake_bytes_cut(uvs, 0);
            add_uvs(obj, &table);
        }
        (void)add_attribute(obj, BAKE_OBJ_NORMAL, &table, (const char *const[]){"nx", "ny", "nz"},
                            3);
        add_faces(obj, &table.faces, has_corner_uvs);
        obj->skipped_count += extras.edge_count;
    }
    bake_table_free(&table);
    return ok && bake_obj_check_memory(obj, err);
}
