#include "formats/mesh/looks.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/codecs.h"
#include "formats/gltf/gltf_textures.h"
#include "formats/io/file.h"

#include <stdlib.h>
#include <string.h>

static json_t *texture_info(const bake_model *model, size_t part) {
    return bake_gltf_texture_info(&model->gltf, &model->rig.parts[part],
                                  "pbrMetallicRoughness.baseColorTexture");
}

static json_t *texture_of(const bake_model *model, size_t part) {
    return bake_gltf_item(&model->gltf, "textures",
                          json_object_get(texture_info(model, part), "index"));
}

/* Returns the path of the image to use, or "" if there is none. */
static const char *path_of(const bake_look *look, bool for_opacity) {
    const char *path = for_opacity && look->mask ? look->mask : look->image;
    return path ? path : "";
}

/* Returns the index of a glTF part's colour image, or SIZE_MAX if its texture names none. */
static size_t image_index(const bake_model *model, size_t part) {
    return bake_gltf_whole(json_object_get(texture_of(model, part), "source"), SIZE_MAX);
}

json_t *bake_look_key(const bake_model *model, size_t part, bool for_opacity) {
    return model->gltf.json ? json_sprintf("%zu", image_index(model, part))
                            : json_string_nocheck(path_of(&model->parts[part].look, for_opacity));
}

bool bake_look_image(bake_table *image, bake_model *model, size_t part, bool for_opacity,
                     bake_error *err) {
    const bake_part *p = &model->parts[part];
    const char *name = model->gltf.json ? p->material_name : path_of(&p->look, for_opacity);
    bake_bytes content = {0};
    *image = (bake_table){0};
    bool ok = false;
    if (!model->gltf.json) {
        ok = bake_side_file_read(&content, "", name, model->files, &model->opened_files, err);
    } else if (image_index(model, part) == SIZE_MAX) {
        bake_error_set(err, BAKE_ERROR_UNSUPPORTED, "%s: its texture is not a PNG or a JPEG", name);
    } else {
        ok = bake_gltf_image(&content, &model->gltf, image_index(model, part), &model->opened_files,
                             err);
    }
    ok = ok && bake_table_decode_image(image, &content, name, err);
    bake_bytes_free(&content);
    return ok;
}

float *bake_look_uvs(const bake_model *model, size_t part, bake_error *err) {
    const bake_shared_mesh *shared = model->parts[part].shared;
    bake_rig_part source = model->rig.parts[part];
    source.vertex_count = shared ? shared->mesh.vertex_count : source.vertex_count;
    return bake_gltf_texture_uvs(&model->gltf, &source, texture_info(model, part), err);
}

/* Takes opacity from the image's alpha. Without alpha it comes from the first channel if `is_grey`,
 * which marks an image that is only a mask. Any other image, or none, gives one opaque texel. */
static bool make_mask(bake_mask *mask, const bake_table *image, bool is_grey, bake_error *err) {
    const int alpha = image->values.texels ? bake_table_find(image, "A") : -1;
    const bool varies = alpha >= 0 || (is_grey && image->values.texels);
    *mask = (bake_mask){varies ? image->values.width : 1, varies ? image->values.height : 1};
    mask->opacities = bake_alloc(mask->width, mask->height, err);
    for (size_t i = 0; mask->opacities && i < (size_t)mask->width * mask->height; i++) {
        const float opacity = varies ? bake_texel(&image->values, i, 0)[BAKE_MAX(alpha, 0)] : 1;
        mask->opacities[i] = (uint8_t)(opacity > 0 ? BAKE_MIN(opacity, 1) * UINT8_MAX + 0.5F : 0);
    }
    return mask->opacities != NULL;
}

/* Sets the part's mask, and decodes its image unless an earlier part has. `known` maps each image's
 * key to the index of its mask. */
static bool find_mask(bake_cutouts *c, bake_model *model, size_t part, json_t *known,
                      bake_error *warning, bake_error *err) {
    const bake_look *look = &model->parts[part].look;
    json_t *key = bake_look_key(model, part, true);
    const char *name = key ? json_string_value(key) : "";
    bool ok = key || BAKE_FAIL_MEMORY(err);
    c->items[part].mask = (uint32_t)bake_gltf_whole(json_object_get(known, name), c->mask_count);
    if (ok && c->items[part].mask == c->mask_count) {
        bake_table image = {0};
        bake_error cause;
        if ((look->has_texture || look->mask) &&
            !bake_look_image(&image, model, part, true, &cause)) {
            *warning = warning->message[0] ? *warning : cause;
            if (bake_lacks_memory(&cause)) {
                *err = cause;
                ok = false;
            }
        }
        json_object_set_new_nocheck(known, name, json_integer(c->mask_count));
        ok = ok && make_mask(&c->masks[c->mask_count++], &image,
                             look->mask && strcmp(look->mask, path_of(look, false)) != 0, err);
        bake_table_free(&image);
    }
    json_decref(key);
    return ok;
}

/* Places the part's mask on its triangles: sets its wrap modes, its threshold, and each corner's UV
 * from the top left. */
static bool lay_mask(const bake_cutouts *c, const bake_model *model, uint32_t part,
                     bake_error *err) {
    enum { CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };
    const bake_part *p = &model->parts[part];
    const bake_mesh *mesh = p->shared ? &p->shared->mesh : &model->mesh;
    float *gltf_uvs = model->gltf.json ? bake_look_uvs(model, part, err) : NULL;
    for (size_t axis = 0; gltf_uvs && axis < 2; axis++) {
        const json_t *sampler = bake_gltf_item(&model->gltf, "samplers",
                                               json_object_get(texture_of(model, part), "sampler"));
        const size_t wrap = bake_gltf_whole(json_object_get(sampler, axis ? "wrapT" : "wrapS"), 0);
        c->items[part].repeats[axis] =
            wrap == CLAMP_TO_EDGE ? BAKE_CLAMPS : (wrap == MIRRORED_REPEAT) * BAKE_MIRRORS;
    }
    c->items[part].least_opacity =
        (float)fmin(UINT8_MAX * p->look.cutoff / fmax(p->look.colour[3], 1e-9), 256);
    const size_t count = p->shared ? mesh->triangle_count : p->triangle_count;
    const size_t first =
        p->shared ? model->mesh.triangle_count + p->shared->first_triangle : p->first_triangle;
    const uint32_t *indices = mesh->indices + (p->shared ? 0 : 3 * first);
    const size_t first_vertex = gltf_uvs && !p->shared ? model->rig.parts[part].first_vertex : 0;
    for (size_t i = 0; i < 3 * count; i++) {
        const size_t v = indices[i];
        float *uv = c->uvs[first + i / 3][i % 3];
        c->of_triangles[first + i / 3] = part + 1;
        if (gltf_uvs) {
            memcpy(uv, gltf_uvs + 2 * (v - first_vertex), sizeof(float[2]));
        } else if (mesh->uvs) {
            memcpy(uv, (const float[]){mesh->uvs[2 * v], 1 - mesh->uvs[2 * v + 1]},
                   sizeof(float[2]));
        }
    }
    const bool ok = gltf_uvs || !model->gltf.json;
    free(gltf_uvs);
    return ok;
}

bool bake_model_cutouts(bake_cutouts *cutouts, bake_model *model, bake_error *warning,
                        bake_error *err) {
    bake_cutouts *c = cutouts;
    *c = (bake_cutouts){0};
    if (!bake_model_has_holes(model)) {
        return true;
    }
    c->masks = bake_alloc(model->part_count, sizeof *c->masks, err);
    c->items = bake_alloc(model->part_count, sizeof *c->items, err);
    const size_t count = model->mesh.triangle_count + bake_shared_triangle_count(&model->instances);
    c->of_triangles = bake_alloc(count, sizeof *c->of_triangles, err);
    c->uvs = bake_alloc(count, sizeof *c->uvs, err);
    json_t *known = json_object();
    bool ok = c->masks && c->items && c->of_triangles && c->uvs;
    for (uint32_t part = 0; ok && part < model->part_count; part++) {
        const bake_part *p = &model->parts[part];
        if (p->look.cutoff > 0 && (!p->shared || bake_is_first_instance(p))) {
            ok = find_mask(c, model, part, known, warning, err) && lay_mask(c, model, part, err);
        }
    }
    json_decref(known);
    return ok;
}
