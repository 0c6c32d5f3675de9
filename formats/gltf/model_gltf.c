/* A model from a glTF. The document is read into a rig, and the rig is posed with its own
 * transforms, skins and morph weights, as a viewer shows it when no animation plays. The model
 * keeps both, so that a bake can be written back. */
#include "core/error.h"
#include "formats/io/file.h"
#include "formats/mesh/model_sources.h"

#include <stdlib.h>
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
        .triangle_count = source->triangle_count,
        .has_normals = bake_gltf_get(primitive, "attributes.NORMAL"),
        .has_uvs = bake_gltf_attribute(primitive, "TEXCOORD", uv_set),
        .look = look_of(gltf, material)};
    part->has_tangents = part->has_normals && bake_gltf_get(primitive, "attributes.TANGENT");
    while (bake_gltf_attribute(primitive, "TEXCOORD", part->uv_set_count)) {
        part->uv_set_count++;
    }
    return part->mesh_name && part->material_name;
}

/* Gives the model a node and a part for each of the rig's. */
static bool describe_all(bake_model *model, uint32_t uv_set, bake_error *err) {
    const bake_rig *rig = &model->rig;
    model->nodes = bake_alloc(rig->node_count, sizeof *model->nodes, err);
    model->parts = bake_alloc(rig->part_count, sizeof *model->parts, err);
    bool ok = model->nodes && model->parts;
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

/* Returns whether a part has a skin or morph targets. */
static bool deforms(const bake_gltf *gltf, const bake_rig_part *part) {
    const json_t *node = json_array_get(json_object_get(gltf->json, "nodes"), part->node);
    return json_object_get(node, "skin") ||
           json_array_size(json_object_get(bake_gltf_primitive(gltf, part), "targets")) > 0;
}

/* A part's source is its primitive, and the primitives are numbered through all the meshes. */
static bool choose_instances(bake_model *model, bake_error *err) {
    const bake_rig *rig = &model->rig;
    const json_t *meshes = json_object_get(model->gltf.json, "meshes");
    const size_t mesh_count = json_array_size(meshes);
    uint32_t *firsts = bake_alloc(mesh_count + 1, sizeof *firsts, err);
    bake_part_source *sources = bake_alloc(rig->part_count, sizeof *sources, err);
    bool *moves = bake_gltf_moving_nodes(rig, &model->gltf, err);
    bake_pose pose = {0};
    bool ok = firsts && sources && moves && bake_pose_create(&pose, rig, err);
    for (size_t m = 0; ok && m < mesh_count; m++) {
        const json_t *primitives = json_object_get(json_array_get(meshes, m), "primitives");
        firsts[m + 1] = firsts[m] + (uint32_t)json_array_size(primitives);
    }
    for (size_t i = 0; ok && i < rig->part_count; i++) {
        const bake_rig_part *part = &rig->parts[i];
        const bool changes =
            deforms(&model->gltf, part) || (model->use.is_animated && moves[part->node]);
        sources[i] =
            (bake_part_source){changes ? BAKE_NO_INDEX : firsts[part->mesh] + part->primitive,
                               bake_pose_matrix(&pose, part, 0)};
    }
    ok = ok && bake_model_choose_instances(model, sources, firsts[mesh_count], err);
    bake_pose_free(&pose);
    free(moves);
    free(sources);
    free(firsts);
    return ok;
}

/* Reads each shared mesh once, and takes the vertices of its instances out of the rig. */
static bool read_shared_meshes(const bake_model *model, bake_error *err) {
    size_t vertex_count = 0;
    size_t triangle_count = 0;
    for (size_t i = 0; i < model->part_count; i++) {
        if (model->parts[i].placement == 0) {
            vertex_count += model->rig.parts[i].vertex_count;
            triangle_count += model->rig.parts[i].triangle_count;
        }
    }
    bool ok = bake_mesh_check_counts(vertex_count, triangle_count, err);
    for (size_t i = 0; ok && i < model->part_count; i++) {
        const bake_part *part = &model->parts[i];
        bake_rig_part *source = &model->rig.parts[i];
        if (bake_is_first_instance(part)) {
            ok = bake_gltf_part_mesh(&part->shared->mesh, &model->gltf, source, err);
        }
        if (part->shared) {
            source->vertex_count = source->triangle_count = 0;
        }
    }
    return ok && bake_instances_check(&model->instances, err);
}

/* Makes the model's mesh from the rig's, in the pose that it has when no animation plays. */
static bool flatten(bake_model *model, bake_error *err) {
    bake_pose pose = {0};
    const bool ok = bake_pose_create(&pose, &model->rig, err) &&
                    bake_mesh_copy(&model->mesh, &model->rig.rest, err);
    if (ok) {
        const bake_bounds bounds = bake_pose_bounds(&pose);
        const vec3 origin = bake_bounds_origin(&bounds);
        memcpy(model->mesh.origin, &origin, sizeof model->mesh.origin);
        bake_pose_mesh(&model->mesh, &pose);
    }
    bake_pose_free(&pose);
    for (size_t i = 0; i < model->part_count; i++) {
        model->parts[i].first_triangle = model->rig.parts[i].first_triangle;
    }
    return ok && bake_mesh_check(&model->mesh, err);
}

bool bake_model_of_document(bake_model *model, uint32_t uv_set, bake_error *err) {
    const bool flattens_all = bake_model_flattens_all(model);
    const unsigned wanted =
        model->use.only_casts_shade ? 0 : BAKE_MESH_NORMALS | BAKE_MESH_TANGENTS | BAKE_MESH_UVS;
    if (!bake_gltf_rig(&model->rig, &model->skipped_count, &model->gltf, flattens_all, err) ||
        !describe_all(model, uv_set, err) || (!flattens_all && !choose_instances(model, err))) {
        return false;
    }
    return read_shared_meshes(model, err) &&
           bake_gltf_vertices(&model->rig, &model->gltf, wanted, uv_set, err) &&
           flatten(model, err);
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
