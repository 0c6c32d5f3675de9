/* An occlusionTexture for each material of a glTF. */
#include "formats/image/picture.h"
#include "tools/ao/job.h"

#include <stdlib.h>

typedef struct texturing {
    ao_job *job;
    const uint32_t *copies;
    /* For each part: its material as it was; whether it is in the present map, or has been in one.
     */
    size_t *materials;
    bool *is_member, *is_done;
} texturing;

static json_t *primitive_of(const texturing *t, size_t part) {
    return bake_gltf_primitive(&t->job->model.gltf, &t->job->model.rig.parts[part]);
}

static size_t user_count(const bake_gltf *gltf, size_t material) {
    const json_t *meshes = json_object_get(gltf->json, "meshes");
    size_t count = 0;
    for (size_t m = 0; m < json_array_size(meshes); m++) {
        const json_t *primitives = json_object_get(json_array_get(meshes, m), "primitives");
        for (size_t p = 0; p < json_array_size(primitives); p++) {
            count += bake_gltf_whole(json_object_get(json_array_get(primitives, p), "material"),
                                     SIZE_MAX) == material;
        }
    }
    return count;
}

/* The members' material; a copy, if any other primitive has it too. */
static json_t *own_material(const texturing *t, size_t first, size_t member_count) {
    const bake_gltf *gltf = &t->job->model.gltf;
    json_t *material =
        json_array_get(json_object_get(gltf->json, "materials"), t->materials[first]);
    if (json_is_object(material) && user_count(gltf, t->materials[first]) == member_count) {
        return material;
    }
    json_t *index = bake_gltf_append(
        gltf, "materials", json_is_object(material) ? json_deep_copy(material) : json_object());
    for (size_t i = first; i < t->job->model.part_count; i++) {
        if (t->is_member[i]) {
            json_object_set(primitive_of(t, i), "material", index);
        }
    }
    material = bake_gltf_item(gltf, "materials", index);
    json_decref(index);
    return material;
}

static bool attach(const texturing *t, size_t first, size_t member_count, const bake_bytes *png) {
    ao_job *job = t->job;
    bake_gltf *gltf = &job->model.gltf;
    const uint32_t uv_set = job->is_converted ? 0 : job->args.uv_set;
    json_t *dequantiser =
        json_deep_copy(bake_gltf_dequantiser(gltf, primitive_of(t, first), uv_set));
    json_t *material = own_material(t, first, member_count);
    json_t *info =
        json_pack("{so si sO*}", "index", bake_gltf_add_texture(gltf, png), "texCoord", (int)uv_set,
                  "strength", bake_gltf_get(material, "occlusionTexture.strength"));
    if (dequantiser) {
        json_object_set_new(info, "extensions",
                            json_pack("{so}", "KHR_texture_transform", dequantiser));
    }
    return json_object_set_new(material, "occlusionTexture", info) == 0 ||
           BAKE_FAIL_MEMORY(&job->tool->err);
}

/* Copies of a mesh lie on the same UVs, so each gets a map and a material of its own. */
static bool add_texture(const texturing *t, size_t first) {
    ao_job *job = t->job;
    size_t member_count = 0;
    for (size_t i = 0; i < job->model.part_count; i++) {
        t->is_member[i] = !t->is_done[i] && t->copies[i] == t->copies[first] &&
                          t->materials[i] == t->materials[first];
        t->is_done[i] = t->is_done[i] || t->is_member[i];
        member_count += t->is_member[i];
    }
    bool *keep = ao_triangles_of(job, t->is_member);
    ao_maps maps = {.detail.missed_count = 0};
    bake_bytes png = {0};
    const bake_picture picture = {&maps.occlusion.ao, 1, ao_depth_bits(&job->args),
                                  ao_label(job, BAKE_KIND_AO)};
    const bool ok =
        keep && ao_bake_maps(&maps, job, keep, (const float[]){0, 0}) &&
        (!bake_share_finishes(job->share) ||
         (bake_picture_encode(&png, &picture, ".png", &job->tool->run, &job->tool->err) &&
          attach(t, first, member_count, &png)));
    bake_bytes_free(&png);
    ao_maps_free(&maps);
    free(keep);
    return ok;
}

bool ao_add_textures(ao_job *job, const uint32_t *copies) {
    const size_t count = job->model.part_count;
    bake_error *err = &job->tool->err;
    const texturing t = {job, copies, bake_alloc(count, sizeof(size_t), err),
                         bake_alloc(count, 1, err), bake_alloc(count, 1, err)};
    bool ok = t.materials && t.is_member && t.is_done;
    for (size_t i = 0; ok && i < count; i++) {
        t.materials[i] =
            bake_gltf_whole(json_object_get(primitive_of(&t, i), "material"), SIZE_MAX);
        t.is_done[i] = copies[i] == BAKE_NO_INDEX || !job->model.parts[i].has_uvs;
    }
    for (size_t i = 0; ok && i < count; i++) {
        ok = t.is_done[i] || add_texture(&t, i);
    }
    free(t.materials);
    free(t.is_member);
    free(t.is_done);
    return ok;
}
