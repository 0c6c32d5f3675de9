#include "formats/gltf/gltf_bake.h"

#include "core/error.h"

#include <stdlib.h>
#include <string.h>

/* A column is `width` floats at a byte offset in each struct of an array. It is stored as the
 * attribute of this name. */
typedef struct column {
    const char *name;
    size_t offset, width;
} column;

static const column sample_columns[] = {
    {"_AO", offsetof(bake_occlusion_sample, ao), 1},
    {"_BENT_NORMAL", offsetof(bake_occlusion_sample, bent_normal), 3},
    {"_APERTURE", offsetof(bake_occlusion_sample, aperture_radians), 1}};

/* In visibility_columns the caps come before this index, and the harmonics after it. */
enum { WEIGHTS_COLUMN = BAKE_MAX_CAPS };

static const column visibility_columns[] = {{"_CAP_0", offsetof(bake_visibility, caps[0]), 4},
                                            {"_CAP_1", offsetof(bake_visibility, caps[1]), 4},
                                            {"_CAP_2", offsetof(bake_visibility, caps[2]), 4},
                                            {"_CAP_3", offsetof(bake_visibility, caps[3]), 4},
                                            {"_CAP_WEIGHTS", offsetof(bake_visibility, weights), 4},
                                            {"_SH_0", offsetof(bake_visibility, harmonics[0]), 3},
                                            {"_SH_1", offsetof(bake_visibility, harmonics[3]), 3},
                                            {"_SH_2", offsetof(bake_visibility, harmonics[6]), 3}};

#define UNBAKED_COLOUR "_UNBAKED_COLOR"

void bake_gltf_put_label(bake_gltf *gltf, const bake_label *label) {
    json_t *extras = bake_gltf_object_in(json_object_get(gltf->json, "asset"), "extras");
    const bool is_taken = !extras && bake_gltf_get(gltf->json, "asset.extras");
    if (!is_taken) {
        bake_gltf_set(gltf, extras, "bake", json_string(label->text));
    }
}

bake_label bake_gltf_label(const bake_gltf *gltf) {
    const json_t *text = bake_gltf_get(gltf->json, "asset.extras.bake");
    return bake_label_from(json_is_string(text) ? json_string_value(text) : "",
                           json_string_length(text));
}

void bake_gltf_clear(const bake_gltf *gltf, json_t *primitive) {
    json_t *attributes = json_object_get(primitive, "attributes");
    const bake_label label = bake_gltf_label(gltf);
    if (json_object_get(attributes, UNBAKED_COLOUR)) {
        json_object_set(attributes, "COLOR_0", json_object_get(attributes, UNBAKED_COLOUR));
        json_object_del(attributes, UNBAKED_COLOUR);
    } else if (json_object_get(attributes, "_AO") && bake_label_says(&label, "colors", "1")) {
        json_object_del(attributes, "COLOR_0");
    }
    for (size_t i = 0; i < BAKE_COUNT_OF(visibility_columns); i++) {
        json_object_del(attributes, visibility_columns[i].name);
    }
    json_object_del(json_object_get(primitive, "extras"), "bake");
}

static void put_column(bake_gltf *gltf, json_t *owner, const column *c, bake_gltf_array array) {
    array.data = (const uint8_t *)array.data + c->offset;
    array.width = c->width;
    bake_gltf_set(gltf, owner, c->name, bake_gltf_add(gltf, array));
}

/* Fills one column of `count` structs of `size` bytes, if the owner has its attribute. */
static bool get_column(void *items, size_t count, size_t size, const column *c,
                       const bake_gltf *gltf, const json_t *owner, bake_error *err) {
    const json_t *accessor = json_object_get(owner, c->name);
    float *values = accessor ? bake_gltf_floats(count, c->width, gltf, accessor, err) : NULL;
    for (size_t i = 0; values && i < count; i++) {
        memcpy((uint8_t *)items + i * size + c->offset, values + i * c->width,
               c->width * sizeof(float));
    }
    const bool ok = values || !accessor;
    free(values);
    return ok;
}

void bake_gltf_put_samples(bake_gltf *gltf, json_t *owner, const bake_occlusion_sample *samples,
                           size_t count) {
    for (size_t i = 0; i < BAKE_COUNT_OF(sample_columns); i++) {
        put_column(gltf, owner, &sample_columns[i],
                   (bake_gltf_array){samples, count, .stride = sizeof *samples});
    }
}

bool bake_gltf_get_samples(bake_occlusion_sample *samples, size_t count, const bake_gltf *gltf,
                           const json_t *owner, bake_error *err) {
    bool ok = true;
    for (size_t i = 0; ok && i < BAKE_COUNT_OF(sample_columns); i++) {
        ok = get_column(samples, count, sizeof *samples, &sample_columns[i], gltf, owner, err);
    }
    return ok;
}

void bake_gltf_put_visibility(bake_gltf *gltf, json_t *primitive,
                              const bake_visibility *visibilities, size_t count, uint32_t cap_count,
                              bool with_harmonics) {
    for (size_t i = 0; i < BAKE_COUNT_OF(visibility_columns); i++) {
        if (i > WEIGHTS_COLUMN ? with_harmonics : i % WEIGHTS_COLUMN < cap_count) {
            put_column(gltf, json_object_get(primitive, "attributes"), &visibility_columns[i],
                       (bake_gltf_array){visibilities, count, .stride = sizeof *visibilities});
        }
    }
}

bool bake_gltf_get_visibility(bake_visibility *visibilities, size_t count, const bake_gltf *gltf,
                              const json_t *primitive, bake_error *err) {
    bool ok = true;
    for (size_t i = 0; ok && i < BAKE_COUNT_OF(visibility_columns); i++) {
        ok = get_column(visibilities, count, sizeof *visibilities, &visibility_columns[i], gltf,
                        json_object_get(primitive, "attributes"), err);
    }
    return ok;
}

bool bake_gltf_put_clip(bake_gltf *gltf, json_t *primitive, bake_clip clip,
                        const bake_occlusion_sample *samples, size_t vertex_count,
                        bake_error *err) {
    json_t *extras = bake_gltf_object_in(primitive, "extras");
    if (!json_object_get(primitive, "extras")) {
        return BAKE_FAIL_MEMORY(err);
    }
    if (!extras) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "a primitive's extras are not an object, so its frames have no place");
    }
    if (!json_object_get(extras, "bake")) {
        json_object_set_new(extras, "bake", json_array());
    }
    json_t *owner = json_pack("{si sf si}", "animation", (int)clip.animation, "fps", clip.fps,
                              "frames", (int)clip.frame_count);
    for (size_t i = 0; i < BAKE_COUNT_OF(sample_columns); i++) {
        put_column(gltf, owner, &sample_columns[i],
                   (bake_gltf_array){samples, clip.frame_count * vertex_count,
                                     .stride = sizeof *samples, .use = BAKE_GLTF_OTHER});
    }
    return json_array_append_new(json_object_get(extras, "bake"), owner) == 0 ||
           BAKE_FAIL_MEMORY(err);
}

json_t *bake_gltf_clip(bake_clip *clip, const bake_gltf *gltf, const json_t *primitive,
                       size_t number) {
    json_t *owner = json_array_get(bake_gltf_get(primitive, "extras.bake"), number);
    const size_t vertex_count =
        bake_gltf_count(gltf, bake_gltf_get(primitive, "attributes.POSITION"));
    *clip = (bake_clip){(uint32_t)bake_gltf_whole(json_object_get(owner, "animation"), 0),
                        (uint32_t)(bake_gltf_count(gltf, json_object_get(owner, "_AO")) /
                                   BAKE_MAX(vertex_count, 1)),
                        json_number_value(json_object_get(owner, "fps"))};
    return clip->frame_count && clip->fps > 0 ? owner : NULL;
}

bool bake_gltf_put_colours(bake_gltf *gltf, json_t *primitive, const bake_occlusion_sample *samples,
                           size_t count, bake_error *err) {
    json_t *attributes = json_object_get(primitive, "attributes");
    json_t *own = json_object_get(attributes, "COLOR_0");
    const size_t width = bake_gltf_width(gltf, own) == 4 ? 4 : 3;
    float *colours = own ? bake_gltf_floats(count, width, gltf, own, err)
                         : bake_alloc(count, sizeof(float[3]), err);
    if (!colours) {
        return false;
    }
    for (size_t i = 0; i < 3 * count; i++) {
        float *colour = colours + i / 3 * width + i % 3;
        *colour = (own ? *colour : 1) * samples[i / 3].ao;
    }
    if (own) {
        bake_gltf_set(gltf, attributes, UNBAKED_COLOUR, json_incref(own));
    }
    put_column(gltf, attributes, &(column){"COLOR_0", 0, width}, (bake_gltf_array){colours, count});
    free(colours);
    return true;
}
