/* A model from an OBJ or a PLY: its mesh (see obj_mesh.c), a part for each run of faces, and the
 * looks that its material libraries give them. */
#include "core/error.h"
#include "core/mesh.h"
#include "formats/io/file.h"
#include "formats/mesh/model_sources.h"
#include "formats/mesh/obj.h"

#include <stdlib.h>
#include <string.h>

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

static bool fill_parts(bake_model *model, const bake_obj *obj, uint32_t uv_set, bake_error *err) {
    const bake_obj_run *runs = (const void *)obj->runs.data;
    const size_t run_count = obj->runs.size / sizeof *runs;
    if (run_count == 0) {
        return BAKE_FAIL(err, UNSUPPORTED, BAKE_NO_FACES);
    }
    model->parts = bake_alloc(run_count, sizeof *model->parts, err);
    model->nodes = bake_alloc(run_count, sizeof *model->nodes, err);
    size_t corner = 0;
    uint32_t triangle = 0;
    bool ok = model->parts && model->nodes;
    for (size_t r = 0; ok && r < run_count; r++) {
        ok = name_part(model, &runs[r], uv_set, err);
        bake_part *part = &model->parts[r];
        part->first_triangle = triangle;
        part->triangle_count = (uint32_t)(runs[r].corner_count - 2 * runs[r].face_count);
        part->has_normals = bake_obj_index(obj, BAKE_OBJ_NORMAL, corner) != 0;
        corner += runs[r].corner_count;
        triangle += part->triangle_count;
    }
    return ok;
}

static bool convert(bake_model *model, bake_obj *obj, uint32_t uv_set, bake_error *err) {
    return fill_parts(model, obj, uv_set, err) &&
           bake_obj_take_mesh(&model->mesh, obj, uv_set == 0, &model->run, err);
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
    bake_obj obj;
    bool ok = bake_obj_read(&obj, path, model->files, &model->run, err) &&
              (convert(model, &obj, uv_set, err) || BAKE_FAIL_IN(err, path));
    model->skipped_count = obj.skipped_count;
    bake_bytes_add(&model->opened_files, path, strlen(path) + 1);
    list_libraries(model, &obj, path);
    for (size_t at = strlen(path) + 1; ok && at < model->opened_files.size;
         at += strlen((const char *)model->opened_files.data + at) + 1) {
        ok = bake_model_apply_library(model, (const char *)model->opened_files.data + at, err);
    }
    bake_obj_free(&obj);
    return ok && (bake_bytes_check(&model->opened_files, err) || BAKE_FAIL_IN(err, path));
}
