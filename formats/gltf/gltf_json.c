/* Finding and setting values in a glTF's JSON. A file may hold anything where an index, a number or
 * an object should be, so each function gives a harmless answer for NULL and for a value of the
 * wrong type. gltf.h describes them. */
#include "formats/gltf/gltf.h"

#include <stdio.h>
#include <string.h>

size_t bake_gltf_whole(const json_t *value, size_t fallback) {
    const double number = json_is_number(value) ? json_number_value(value) : -1;
    if (!value) {
        return fallback;
    }
    return number >= 0 && number < 0x1p48 && number == floor(number) ? (size_t)number : SIZE_MAX;
}

bool bake_gltf_numbers(double *out, size_t count, const json_t *value) {
    if (count == 1 && json_is_number(value)) {
        *out = json_number_value(value);
        return true;
    }
    bool ok = json_array_size(value) == count;
    for (size_t i = 0; ok && i < count; i++) {
        ok = json_is_number(json_array_get(value, i));
    }
    for (size_t i = 0; ok && i < count; i++) {
        out[i] = json_number_value(json_array_get(value, i));
    }
    return ok;
}

json_t *bake_gltf_get(const json_t *object, const char *keys) {
    for (;;) {
        const size_t length = strcspn(keys, ".");
        json_t *member = json_object_getn(object, keys, length);
        if (!keys[length]) {
            return member;
        }
        object = member;
        keys += length + 1;
    }
}

json_t *bake_gltf_item(const bake_gltf *gltf, const char *list, const json_t *index) {
    json_t *item =
        json_array_get(json_object_get(gltf->json, list), bake_gltf_whole(index, SIZE_MAX));
    return json_is_object(item) ? item : NULL;
}

json_t *bake_gltf_primitive(const bake_gltf *gltf, const bake_rig_part *part) {
    const json_t *mesh = json_array_get(json_object_get(gltf->json, "meshes"), part->mesh);
    return json_array_get(json_object_get(mesh, "primitives"), part->primitive);
}

json_t *bake_gltf_attribute(const json_t *primitive, const char *stem, size_t number) {
    char key[64];
    (void)snprintf(key, sizeof key, "attributes.%s_%zu", stem, number);
    return bake_gltf_get(primitive, key);
}

json_t *bake_gltf_object_in(json_t *object, const char *key) {
    if (!json_object_get(object, key)) {
        json_object_set_new(object, key, json_object());
    }
    json_t *member = json_object_get(object, key);
    return json_is_object(member) ? member : NULL;
}

json_t *bake_gltf_append(const bake_gltf *gltf, const char *list, json_t *item) {
    if (!json_is_array(json_object_get(gltf->json, list))) {
        json_object_set_new(gltf->json, list, json_array());
    }
    json_t *items = json_object_get(gltf->json, list);
    return json_array_append_new(items, item) == 0
               ? json_integer((json_int_t)json_array_size(items) - 1)
               : NULL;
}

void bake_gltf_set(bake_gltf *gltf, json_t *object, const char *key, json_t *value) {
    gltf->binary.failed |= json_object_set_new_nocheck(object, key, value) != 0;
}

void bake_gltf_transform_uvs(float *uvs, size_t count, const json_t *transform) {
    double offset[2] = {0, 0};
    double scale[2] = {1, 1};
    double angle = 0;
    (void)bake_gltf_numbers(offset, 2, json_object_get(transform, "offset"));
    (void)bake_gltf_numbers(scale, 2, json_object_get(transform, "scale"));
    (void)bake_gltf_numbers(&angle, 1, json_object_get(transform, "rotation"));
    for (float *uv = uvs; transform && uv < uvs + 2 * count; uv += 2) {
        const double u = (double)uv[0] * scale[0];
        const double v = (double)uv[1] * scale[1];
        uv[0] = (float)(offset[0] + cos(angle) * u + sin(angle) * v);
        uv[1] = (float)(offset[1] - sin(angle) * u + cos(angle) * v);
    }
}

static bool uses_quantisation(const bake_gltf *gltf) {
    const json_t *used = json_object_get(gltf->json, "extensionsUsed");
    for (size_t i = 0; i < json_array_size(used); i++) {
        const char *name = json_string_value(json_array_get(used, i));
        if (name && strcmp(name, "KHR_mesh_quantization") == 0) {
            return true;
        }
    }
    return false;
}

json_t *bake_gltf_dequantiser(const bake_gltf *gltf, const json_t *primitive, uint32_t uv_set) {
    enum { FLOAT = 5126 };
    const char *const slots[] = {"occlusionTexture", "pbrMetallicRoughness.baseColorTexture",
                                 "normalTexture", "pbrMetallicRoughness.metallicRoughnessTexture",
                                 "emissiveTexture"};
    const json_t *accessor =
        bake_gltf_item(gltf, "accessors", bake_gltf_attribute(primitive, "TEXCOORD", uv_set));
    if (!uses_quantisation(gltf) ||
        bake_gltf_whole(json_object_get(accessor, "componentType"), FLOAT) == FLOAT) {
        return NULL;
    }
    const json_t *material =
        bake_gltf_item(gltf, "materials", json_object_get(primitive, "material"));
    for (size_t i = 0; i < BAKE_COUNT_OF(slots); i++) {
        const json_t *info = bake_gltf_get(material, slots[i]);
        if (info && bake_gltf_whole(json_object_get(info, "texCoord"), 0) == uv_set) {
            return bake_gltf_get(info, "extensions.KHR_texture_transform");
        }
    }
    return NULL;
}
