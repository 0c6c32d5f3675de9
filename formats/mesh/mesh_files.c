/* The public bake_mesh_read and bake_mesh_write. Reading keeps the mesh of a bake_model and drops
 * the rest. Writing checks the caller's arrays and hands them to the writers of subdivided
 * surfaces, in their precise forms. */
#include "core/error.h"
#include "core/mesh.h"
#include "formats/baked/surface_write.h"
#include "formats/io/c_locale.h"
#include "formats/io/file.h"
#include "formats/mesh/model.h"

#include <bake/files.h>

#include <stdlib.h>

#define KIND_MESH "mesh"

bool bake_mesh_read(bake_mesh *mesh, const char *path, const bake_files *files, bake_error *err) {
    if (!BAKE_GIVEN(mesh, err)) {
        return false;
    }
    *mesh = (bake_mesh){0};
    if (!BAKE_GIVEN(path, err)) {
        return false;
    }
    /* The caller's err may be NULL, but the readers look at what they have put in theirs. */
    bake_error unwanted;
    const locale_t previous = bake_enter_c_locale();
    bake_model model;
    const bool ok = bake_model_read(&model, path, files, NULL, 0, err ? err : &unwanted);
    if (ok) {
        *mesh = model.mesh;
        model.mesh = (bake_mesh){0};
        bake_model_free(&model);
    }
    bake_leave_c_locale(previous);
    return ok;
}

/* Checks an optional array of `width` floats for each vertex. The bound is that of positions,
 * which the OBJ writer's fixed point can hold. */
static bool check_attribute(const char *name, const float *values, size_t width,
                            size_t vertex_count, bake_error *err) {
    for (size_t i = 0; values && i < width * vertex_count; i++) {
        if (!(fabs((double)values[i]) <= BAKE_MAX_COORDINATE)) {
            bake_error_set(err, bake_cause_of_excess((double)values[i]),
                           "the %s of vertex %zu is not made of numbers within +-%g", name,
                           i / width, BAKE_MAX_COORDINATE);
            return false;
        }
    }
    return true;
}

static bool check_mesh(const bake_mesh *mesh, bake_error *err) {
    return bake_mesh_check(mesh, err) && bake_mesh_check_not_empty(mesh, "the mesh", err) &&
           check_attribute("normal", mesh->normals, 3, mesh->vertex_count, err) &&
           check_attribute("UV", mesh->uvs, 2, mesh->vertex_count, err) &&
           check_attribute("tangent", mesh->tangents, 4, mesh->vertex_count, err);
}

/* Writes a PLY or an OBJ, through a surface that borrows the mesh's arrays. */
static bool encode_as_surface(bake_bytes *file, const bake_mesh *mesh, bool is_ply,
                              const bake_label *label, bake_error *err) {
    uint32_t *face_starts = bake_alloc((size_t)mesh->triangle_count + 1, sizeof *face_starts, err);
    if (!face_starts) {
        return false;
    }
    for (uint32_t t = 0; t <= mesh->triangle_count; t++) {
        face_starts[t] = 3 * t;
    }
    const bake_surface surface = {.vertex_count = mesh->vertex_count,
                                  .face_count = mesh->triangle_count,
                                  .corner_count = 3 * mesh->triangle_count,
                                  .normal_count = mesh->normals ? mesh->vertex_count : 0,
                                  .uv_count = mesh->uvs ? mesh->vertex_count : 0,
                                  .positions = mesh->positions,
                                  .face_starts = face_starts,
                                  .indices = mesh->indices,
                                  .uv_indices = mesh->uvs ? mesh->indices : NULL,
                                  .normals = mesh->normals,
                                  .uvs = mesh->uvs,
                                  .origin = {mesh->origin[0], mesh->origin[1], mesh->origin[2]}};
    /* The caller has no way to give a thread count, so no thread is started. */
    const bake_run run = {.thread_count = 1};
    const bool ok = is_ply ? bake_surface_encode_precise_ply(file, &surface, label, &run, err)
                           : bake_surface_encode_precise_obj(file, &surface, label, &run, err);
    free(face_starts);
    return ok;
}

static bool encode(bake_bytes *file, const bake_mesh *mesh, const char *path, bake_error *err) {
    const bool is_glb = bake_has_extension(path, ".glb");
    const bool is_ply = bake_has_extension(path, ".ply");
    if (!is_glb && !is_ply && !bake_has_extension(path, ".obj")) {
        return BAKE_FAIL(err, USAGE, "the name must end in .glb, .ply or .obj");
    }
    if (!check_mesh(mesh, err)) {
        return false;
    }
    const bake_label label = bake_label_of(KIND_MESH);
    return is_glb ? bake_mesh_encode_glb(file, mesh, &label, err)
                  : encode_as_surface(file, mesh, is_ply, &label, err);
}

bool bake_mesh_write(const char *path, const bake_mesh *mesh, const bake_files *files,
                     bake_error *err) {
    if (!BAKE_GIVEN(path, err) || !BAKE_GIVEN(mesh, err)) {
        return false;
    }
    const locale_t previous = bake_enter_c_locale();
    bake_bytes file = {0};
    const bool ok = encode(&file, mesh, path, err) ? bake_file_write(path, &file, files, err)
                                                   : BAKE_FAIL_IN(err, path);
    bake_bytes_free(&file);
    bake_leave_c_locale(previous);
    return ok;
}
