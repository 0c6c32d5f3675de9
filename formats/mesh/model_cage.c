/* A model from a .cage file: its limit surface at the level of its stencils, as one unnamed part.
 * This lets every tool that takes a mesh take a cage. */
#include "cage/surface.h"
#include "core/error.h"
#include "formats/mesh/cage_read.h"
#include "formats/mesh/model_sources.h"

static bool convert(bake_model *model, const bake_cage *cage, uint32_t uv_set, bake_error *err) {
    const bake_subdivision_options options = {.level = cage->stencils.level, .limit = true};
    bake_surface surface;
    model->nodes = bake_alloc(1, sizeof *model->nodes, err);
    model->parts = bake_alloc(1, sizeof *model->parts, err);
    if (!model->nodes || !model->parts ||
        !bake_cage_subdivide(&surface, cage, cage->points, &options, err)) {
        return false;
    }
    const bool ok = (surface.face_count > 0 || BAKE_FAIL(err, UNSUPPORTED, BAKE_NO_FACES)) &&
                    bake_surface_mesh(&model->mesh, NULL, &surface, true, err);
    bake_surface_free(&surface);
    model->nodes[model->node_count++] = (bake_node){bake_copy_text("", err), BAKE_NO_INDEX};
    model->parts[model->part_count++] = (bake_part){.mesh_name = bake_copy_text("", err),
                                                    .material_name = bake_copy_text("", err),
                                                    .triangle_count = model->mesh.triangle_count,
                                                    .uv_set_count = cage->uvs != NULL,
                                                    .has_normals = true,
                                                    .has_uvs = cage->uvs && uv_set == 0,
                                                    .look = BAKE_PLAIN_LOOK};
    return ok && model->nodes->name && model->parts->mesh_name && model->parts->material_name;
}

bool bake_model_from_cage(bake_model *model, const char *path, uint32_t uv_set, bake_error *err) {
    bake_cage_input input;
    const bool ok = bake_cage_read(&input, path, model->files, &(bake_cage_rules){0}, err) &&
                    (convert(model, input.cage, uv_set, err) || BAKE_FAIL_IN(err, path));
    model->opened_files = input.polygons.opened_files;
    input.polygons.opened_files = (bake_bytes){0};
    bake_cage_input_free(&input);
    return ok;
}
