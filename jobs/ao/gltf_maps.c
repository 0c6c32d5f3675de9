/* Giving each material of a glTF an occlusionTexture. The parts that have one material share a map,
 * which is embedded as a PNG. */
#include "core/udim.h"
#include "formats/image/picture.h"
#include "jobs/ao/work.h"

#include <stdlib.h>

typedef struct texturing {
    ao_work *work;
    const uint32_t *copies;
    /* For each part: the index that its material had at first, whether it is a member of the map
     * being baked, and whether it needs no further map. */
    size_t *materials;
    bool *is_member, *is_done;
} texturing;

static json_t *primitive_of(const texturing *t, size_t part) {
    return bake_gltf_primitive(&t->work->model.gltf, &t->work->model.rig.parts[part]);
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

/* Returns the members' material. If another primitive has it too, the members get a copy first. */
static json_t *own_material(const texturing *t, size_t first, size_t member_count) {
    const bake_gltf *gltf = &t->work->model.gltf;
    json_t *material =
        json_array_get(json_object_get(gltf->json, "materials"), t->materials[first]);
    if (json_is_object(material) && user_count(gltf, t->materials[first]) == member_count) {
        return material;
    }
    json_t *index = bake_gltf_append(
        gltf, "materials", json_is_object(material) ? json_deep_copy(material) : json_object());
    for (size_t i = first; i < t->work->model.part_count; i++) {
        if (t->is_member[i]) {
            json_object_set(primitive_of(t, i), "material", index);
        }
    }
    material = bake_gltf_item(gltf, "materials", index);
    json_decref(index);
    return material;
}

static bool attach(const texturing *t, size_t first, size_t member_count, const bake_bytes *png) {
    ao_work *work = t->work;
    bake_gltf *gltf = &work->model.gltf;
    const uint32_t uv_set = work->is_converted ? 0 : work->args.uv_set;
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
           BAKE_FAIL_MEMORY(&work->job->err);
}

/* Copies of a mesh lie on the same UVs, so each gets a map and a material of its own. */
static bool share_a_map(const texturing *t, size_t a, size_t b) {
    return t->copies[a] == t->copies[b] && t->materials[a] == t->materials[b];
}

static size_t count_maps(const texturing *t) {
    size_t count = 0;
    for (size_t i = 0; i < t->work->model.part_count; i++) {
        bool is_first = !t->is_done[i];
        for (size_t k = 0; is_first && k < i; k++) {
            is_first = t->is_done[k] || !share_a_map(t, i, k);
        }
        count += is_first;
    }
    return count;
}

static bool add_texture(const texturing *t, size_t first) {
    ao_work *work = t->work;
    size_t member_count = 0;
    for (size_t i = 0; i < work->model.part_count; i++) {
        t->is_member[i] = !t->is_done[i] && share_a_map(t, i, first);
        t->is_done[i] = t->is_done[i] || t->is_member[i];
        member_count += t->is_member[i];
    }
    bool *keep = ao_triangles_of(work, t->is_member);
    bake_map_set maps = {0};
    bake_bytes png = {0};
    const bake_picture picture = {&maps.layers[BAKE_LAYER_AO], 1, ao_depth_bits(&work->args),
                                  ao_label(work, BAKE_KIND_AO)};
    const bool ok =
        keep && ao_bake_maps(&maps, work, keep, BAKE_FIRST_UDIM) &&
        (!bake_share_finishes(work->share) ||
         (bake_picture_encode(&png, &picture, ".png", &work->job->run, &work->job->err) &&
          attach(t, first, member_count, &png)));
    bake_bytes_free(&png);
    bake_map_set_free(&maps);
    free(keep);
    return ok;
}

bool ao_add_textures(ao_work *work, const uint32_t *copies) {
    const size_t count = work->model.part_count;
    bake_error *err = &work->job->err;
    const texturing t = {work, copies, bake_alloc(count, sizeof(size_t), err),
                         bake_alloc(count, 1, err), bake_alloc(count, 1, err)};
    bool ok = t.materials && t.is_member && t.is_done;
    for (size_t i = 0; ok && i < count; i++) {
        t.materials[i] =
            bake_gltf_whole(json_object_get(primitive_of(&t, i), "material"), SIZE_MAX);
        t.is_done[i] = copies[i] == BAKE_NO_INDEX || !work->model.parts[i].has_uvs;
    }
    work->passes_left += ok ? count_maps(&t) : 0;
    for (size_t i = 0; ok && i < count; i++) {
        ok = t.is_done[i] || add_texture(&t, i);
    }
    free(t.materials);
    free(t.is_member);
    free(t.is_done);
    return ok;
}
