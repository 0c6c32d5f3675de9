#include "formats/gltf/gltf_textures.h"

#include "core/error.h"

#include <stdlib.h>
#include <string.h>

json_t *bake_gltf_texture_info(const bake_gltf *gltf, const bake_rig_part *part, const char *slot) {
    const json_t *material = json_object_get(bake_gltf_primitive(gltf, part), "material");
    return bake_gltf_get(bake_gltf_item(gltf, "materials", material), slot);
}

float *bake_gltf_texture_uvs(const bake_gltf *gltf, const bake_rig_part *part, const json_t *info,
                             bake_error *err) {
    const json_t *transform = bake_gltf_get(info, "extensions.KHR_texture_transform");
    const size_t set = bake_gltf_whole(json_object_get(transform, "texCoord"),
                                       bake_gltf_whole(json_object_get(info, "texCoord"), 0));
    const json_t *accessor = bake_gltf_attribute(bake_gltf_primitive(gltf, part), "TEXCOORD", set);
    float *uvs = accessor ? bake_gltf_floats(part->vertex_count, 2, gltf, accessor, err)
                          : bake_alloc(part->vertex_count, sizeof(float[2]), err);
    if (uvs) {
        bake_gltf_transform_uvs(uvs, part->vertex_count, transform);
    }
    return uvs;
}

/* Appends a copy of the image file that lies in a buffer view. */
static bool add_file(bake_face_maps *maps, const bake_gltf *gltf, const json_t *view,
                     bake_error *err) {
    bake_bytes image = {0};
    if (!bake_gltf_view(&image, gltf, view, err)) {
        return false;
    }
    bake_bytes *file = &maps->files[maps->count++];
    bake_bytes_add(file, image.data, image.size);
    return bake_bytes_check(file, err);
}

static void set_faces(const bake_face_maps *maps, const bake_rig_part *part, uint32_t map) {
    for (size_t t = 0; t < part->triangle_count; t++) {
        maps->of_faces[part->first_triangle + t] = map;
    }
}

/* `numbers` has, for each of the document's images, its place among the maps plus one; or 0. */
static bool add_part(bake_face_maps *maps, uint32_t *numbers, const bake_gltf *gltf,
                     const bake_rig_part *part, bake_error *err) {
    const json_t *info = bake_gltf_texture_info(gltf, part, "occlusionTexture");
    const json_t *source =
        json_object_get(bake_gltf_item(gltf, "textures", json_object_get(info, "index")), "source");
    const json_t *view = json_object_get(bake_gltf_item(gltf, "images", source), "bufferView");
    if (!view) {
        set_faces(maps, part, BAKE_NO_INDEX);
        return true;
    }
    uint32_t *number = &numbers[bake_gltf_whole(source, 0)];
    if (*number == 0) {
        if (!add_file(maps, gltf, view, err)) {
            return false;
        }
        *number = (uint32_t)maps->count;
    }
    set_faces(maps, part, *number - 1);
    float *uvs = bake_gltf_texture_uvs(gltf, part, info, err);
    if (!uvs) {
        return false;
    }
    memcpy(maps->uvs + part->first_vertex, uvs, part->vertex_count * sizeof *maps->uvs);
    free(uvs);
    return true;
}

bool bake_model_occlusion_maps(bake_face_maps *maps, const bake_model *model, bake_error *err) {
    const size_t image_count = json_array_size(json_object_get(model->gltf.json, "images"));
    uint32_t *numbers = bake_alloc(image_count, sizeof *numbers, err);
    *maps = (bake_face_maps){bake_alloc(image_count, sizeof *maps->files, err), 0,
                             bake_alloc(model->mesh.triangle_count, sizeof *maps->of_faces, err),
                             bake_alloc(model->mesh.vertex_count, sizeof *maps->uvs, err)};
    bool ok = numbers && maps->files && maps->of_faces && maps->uvs;
    for (size_t part = 0; ok && part < model->part_count; part++) {
        ok = add_part(maps, numbers, &model->gltf, &model->rig.parts[part], err);
    }
    free(numbers);
    return ok;
}
