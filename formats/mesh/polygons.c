#include "formats/mesh/polygons.h"

#include "core/error.h"
#include "core/mesh.h"
#include "formats/io/file.h"
#include "formats/mesh/model_sources.h"

#include <string.h>

/* Appends the OBJ line "keyword name", unless the name is empty. A control character or a final
 * backslash would end the line or continue it, so each becomes an underscore. */
static void add_statement(bake_bytes *names, const char *keyword, const char *name) {
    if (*name) {
        bake_bytes_print(names, "%s ", keyword);
        for (; *name; name++) {
            bake_bytes_add_u8(names, (unsigned char)*name < ' ' || (*name == '\\' && !name[1])
                                         ? '_'
                                         : (uint8_t)*name);
        }
        bake_bytes_add_u8(names, '\n');
    }
}

static void add_obj_parts(bake_polygons *p, const bake_obj *obj) {
    const char *const *libraries = (const void *)obj->libraries.data;
    for (size_t i = 0; i < obj->libraries.size / sizeof *libraries; i++) {
        add_statement(&p->names, "mtllib", libraries[i]);
    }
    const bake_obj_run *runs = (const void *)obj->runs.data;
    uint32_t face = 0;
    for (size_t i = 0; i < obj->runs.size / sizeof *runs; i++) {
        const bake_obj_run *run = &runs[i];
        add_statement(&p->names, "o",
                      i && strcmp(run->object, run[-1].object) == 0 ? "" : run->object);
        add_statement(&p->names, "g", run->group);
        add_statement(&p->names, "usemtl", run->material);
        bake_bytes_add_u8(&p->names, 0);
        bake_bytes_add_u32(&p->part_starts, face);
        face += (uint32_t)run->face_count;
    }
}

/* Fills the polygons from an OBJ, and takes its positions and face sizes without copying them. */
static void take_obj(bake_polygons *p, bake_obj *obj) {
    const size_t count = bake_obj_corner_count(obj);
    bool has_uvs = false;
    for (size_t c = 0; c < count; c++) {
        bake_bytes_add_u32(&p->indices, bake_obj_index(obj, BAKE_OBJ_POSITION, c) - 1);
        has_uvs = has_uvs || bake_obj_index(obj, BAKE_OBJ_UV, c);
    }
    const float *uvs = (const void *)obj->attributes[BAKE_OBJ_UV].data;
    for (size_t c = 0; has_uvs && c < count; c++) {
        const uint32_t index = bake_obj_index(obj, BAKE_OBJ_UV, c);
        bake_bytes_add(&p->uvs, index ? uvs + 2 * (size_t)(index - 1) : (const float[2]){0},
                       sizeof(float[2]));
    }
    const uint32_t *short_faces = (const void *)obj->short_faces.data;
    for (uint32_t face = 0, skipped = 0; face < obj->face_sizes.size / sizeof(uint32_t); face++) {
        while (skipped < obj->short_faces.size / sizeof *short_faces &&
               short_faces[skipped] <= face) {
            skipped++;
        }
        bake_bytes_add_u32(&p->file_faces, face + skipped);
    }
    add_obj_parts(p, obj);
    p->positions = obj->attributes[BAKE_OBJ_POSITION];
    p->face_sizes = obj->face_sizes;
    obj->attributes[BAKE_OBJ_POSITION] = obj->face_sizes = (bake_bytes){0};
    p->skipped_count = obj->skipped_count;
}

static bool check_memory(const bake_polygons *p, bake_error *err) {
    const bake_bytes *const all[] = {&p->positions,  &p->face_sizes,  &p->indices,     &p->holes,
                                     &p->uvs,        &p->creases,     &p->part_starts, &p->names,
                                     &p->file_faces, &p->opened_files};
    bool ok = true;
    for (size_t i = 0; ok && i < BAKE_COUNT_OF(all); i++) {
        ok = bake_bytes_check(all[i], err);
    }
    return ok;
}

static bool read_obj(bake_polygons *p, const char *path, const bake_files *files, bake_error *err) {
    bake_bytes_add(&p->opened_files, path, strlen(path) + 1);
    bake_obj obj;
    bool ok = bake_obj_read(&obj, path, files, &(bake_run){.thread_count = 1}, err) &&
              (bake_obj_corner_count(&obj) > 0 ||
               BAKE_FAIL(err, UNSUPPORTED, "%s: " BAKE_NO_FACES, path));
    if (ok) {
        take_obj(p, &obj);
        ok = (check_memory(p, err) && bake_polygons_add_tags(p, &obj, err)) ||
             BAKE_FAIL_IN(err, path);
    }
    bake_obj_free(&obj);
    return ok;
}

/* Recovers a polygon from its fan: the corners of the first triangle, and the last corner of each
 * of the others. */
static void add_fan(bake_polygons *p, const bake_mesh *mesh, const uint32_t *fan, uint32_t size) {
    for (size_t i = 0; i < size; i++) {
        const size_t v = fan[i < 3 ? i : 3 * (i - 2) + 2];
        bake_bytes_add_u32(&p->indices, (uint32_t)v);
        if (mesh->uvs) {
            bake_bytes_add(&p->uvs, mesh->uvs + 2 * v, sizeof(float[2]));
        }
    }
}

/* Fills the polygons from a model that read_fans made, and takes its list of opened files. */
static void take_model(bake_polygons *p, bake_model *model) {
    const bake_mesh *mesh = &model->mesh;
    for (size_t v = 0; v < mesh->vertex_count; v++) {
        const vec3 position = vec3_add(bake_mesh_origin(mesh), bake_mesh_position(mesh, v));
        bake_bytes_add(&p->positions, &position, sizeof position);
    }
    const uint32_t *sizes = (const void *)p->face_sizes.data;
    const bake_part *part = model->parts;
    for (uint32_t face = 0, triangle = 0; triangle < mesh->triangle_count;
         triangle += sizes[face++] - 2) {
        if (part < model->parts + model->part_count && triangle == part->first_triangle) {
            add_statement(&p->names, "o", model->nodes[part->node].name);
            add_statement(&p->names, "usemtl", part->material_name);
            bake_bytes_add_u8(&p->names, 0);
            bake_bytes_add_u32(&p->part_starts, face);
            part++;
        }
        add_fan(p, mesh, mesh->indices + 3 * (size_t)triangle, sizes[face]);
        bake_bytes_add_u32(&p->file_faces, face);
    }
    p->skipped_count = model->skipped_count;
    p->opened_files = model->opened_files;
    model->opened_files = (bake_bytes){0};
}

/* Reads a model whose triangles are fans, and appends the number of corners of each fan's polygon
 * to face_sizes. */
static bool read_fans(bake_model *model, bake_bytes *face_sizes, const char *path, uint32_t uv_set,
                      bake_error *err) {
    if (!bake_is_gltf_file(path, model->files)) {
        return bake_fans_from_assimp(model, face_sizes, path, uv_set, err);
    }
    const bool ok = bake_model_from_gltf(model, path, uv_set, err);
    for (size_t t = 0; ok && t < model->mesh.triangle_count; t++) {
        bake_bytes_add_u32(face_sizes, 3);
    }
    return ok && bake_bytes_check(face_sizes, err);
}

bool bake_polygons_read(bake_polygons *polygons, const char *path, const bake_files *files,
                        uint32_t uv_set, bake_error *err) {
    *polygons =
        (bake_polygons){.is_obj = bake_has_extension(path, ".obj"), .border = -1, .uv_linear = -1};
    bake_model model = {.files = files};
    const bool reads_as_obj = bake_reads_as_obj(path, files);
    const bool ok = reads_as_obj ? read_obj(polygons, path, files, err)
                                 : read_fans(&model, &polygons->face_sizes, path, uv_set, err);
    if (ok && !reads_as_obj) {
        take_model(polygons, &model);
    }
    bake_model_free(&model);
    if (!ok) {
        return false;
    }
    if (!check_memory(polygons, err)) {
        return BAKE_FAIL_IN(err, path);
    }
    if (uv_set > 0 && (reads_as_obj || polygons->uvs.size == 0)) {
        return BAKE_FAIL(err, UNSUPPORTED, "%s: no UV set %u; --uv-set counts from 0", path,
                         uv_set);
    }
    return true;
}

void bake_polygons_free(bake_polygons *polygons) {
    bake_polygons *p = polygons;
    bake_bytes *const all[] = {&p->positions,  &p->face_sizes,  &p->indices,     &p->holes,
                               &p->uvs,        &p->creases,     &p->part_starts, &p->names,
                               &p->file_faces, &p->opened_files};
    for (size_t i = 0; i < BAKE_COUNT_OF(all); i++) {
        bake_bytes_free(all[i]);
    }
}
