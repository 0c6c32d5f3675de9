/* A model from a glTF. The document is read into a rig, and the rig is posed with its own
 * transforms, skins and morph weights, as a viewer shows it when no animation plays. The model
 * keeps both, so that a bake can be written back. */
#include "core/error.h"
#include "formats/io/file.h"
#include "formats/mesh/model_sources.h"

#include <string.h>

/* Returns a copy of the item's name, or of "", to be freed; or NULL for lack of memory. */
static char *name_of(const json_t *item, bake_error *err) {
    const char *name = json_string_value(json_object_get(item, "name"));
    return bake_copy_text(name ? name : "", err);
}

/* A blended material is given an alpha test too, since a ray either passes or stops. */
static bake_look look_of(const bake_gltf *gltf, const json_t *material) {
    const json_t *info = bake_gltf_get(material, "pbrMetallicRoughness.baseColorTexture");
    const json_t *texture = bake_gltf_item(gltf, "textures", json_object_get(info, "index"));
    const char *mode = json_string_value(json_object_get(material, "alphaMode"));
    bake_look look = BAKE_PLAIN_LOOK;
    (void)bake_gltf_numbers(look.colour, 4,
                            bake_gltf_get(material, "pbrMetallicRoughness.baseColorFactor"));
    look.cutoff = mode && strcmp(mode, "OPAQUE") != 0 ? BAKE_DEFAULT_CUTOFF : 0;
    if (mode && strcmp(mode, "MASK") == 0) {
        (void)bake_gltf_numbers(&look.cutoff, 1, json_object_get(material, "alphaCutoff"));
    }
    look.has_texture = texture != NULL;
    return look;
}

static bool describe(bake_part *part, const bake_gltf *gltf, const bake_rig_part *source,
                     uint32_t uv_set, bake_error *err) {
    const json_t *primitive = bake_gltf_primitive(gltf, source);
    const json_t *material =
        bake_gltf_item(gltf, "materials", json_object_get(primitive, "material"));
    *part = (bake_part){
        source->node,
        name_of(json_array_get(json_object_get(gltf->json, "meshes"), source->mesh), err),
        name_of(material, err),
        source->first_triangle,
        source->triangle_count,
        .has_normals = bake_gltf_get(primitive, "attributes.NORMAL"),
        .has_uvs = bake_gltf_attribute(primitive, "TEXCOORD", uv_set),
        .look = look_of(gltf, material)};
    part->has_tangents = part->has_normals && bake_gltf_get(primitive, "attributes.TANGENT");
    while (bake_gltf_attribute(primitive, "TEXCOORD", part->uv_set_count)) {
        part->uv_set_count++;
    }
    return part->mesh_name && part->material_name;
}

bool bake_model_of_document(bake_model *model, uint32_t uv_set, bake_error *err) {
    const bake_rig *rig = &model->rig;
    bake_pose pose = {0};
    bool ok = bake_gltf_rig(&model->rig, &model->skipped_count, &model->gltf, uv_set, err) &&
              bake_pose_create(&pose, rig, err) && bake_mesh_copy(&model->mesh, &rig->rest, err);
    if (ok) {
        const bake_bounds bounds = bake_pose_bounds(&pose);
        const vec3 origin = bake_bounds_origin(&bounds);
        memcpy(model->mesh.origin, &origin, sizeof model->mesh.origin);
        bake_pose_mesh(&model->mesh, &pose);
        model->nodes = bake_alloc(rig->node_count, sizeof *model->nodes, err);
        model->parts = bake_alloc(rig->part_count, sizeof *model->parts, err);
    }
    bake_pose_free(&pose);
    ok = ok && model->nodes && model->parts && bake_mesh_check(&model->mesh, err);
    for (; ok && model->node_count < rig->node_count; model->node_count++) {
        const size_t n = model->node_count;
        model->nodes[n] =
            (bake_node){name_of(json_array_get(json_object_get(model->gltf.json, "nodes"), n), err),
                        rig->nodes[n].parent};
        ok = model->nodes[n].name != NULL;
    }
    for (; ok && model->part_count < rig->part_count; model->part_count++) {
        ok = describe(&model->parts[model->part_count], &model->gltf,
                      &rig->parts[model->part_count], uv_set, err);
    }
    return ok;
}

bool bake_model_of_gltf_bytes(bake_model *model, const bake_bytes *file, const char *path,
                              uint32_t uv_set, bake_error *err) {
    bake_bytes_add(&model->opened_files, path, strlen(path) + 1);
    return bake_gltf_decode(&model->gltf, file, path, model->files, &model->opened_files, err) &&
           bake_bytes_check(&model->opened_files, err) &&
           bake_model_of_document(model, uv_set, err);
}

bool bake_model_from_gltf(bake_model *model, const char *path, uint32_t uv_set, bake_error *err) {
    bake_bytes file;
    const bool ok =
        bake_file_read(&file, path, model->files, err) &&
        (bake_model_of_gltf_bytes(model, &file, path, uv_set, err) || BAKE_FAIL_IN(err, path));
    bake_bytes_free(&file);
    return ok;
}
