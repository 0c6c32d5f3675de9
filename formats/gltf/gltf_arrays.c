/* glTF's accessors. Reading accepts every layout that the specification allows for vectors:
 * interleaved, quantised, sparse, or without data. Each is checked against its buffer view before a
 * byte is read. Writing always gives a packed array in a view of its own. */
#include "core/error.h"
#include "formats/gltf/gltf.h"

#include <stdlib.h>
#include <string.h>

/* An accessor's componentType, and a buffer view's target. The values are OpenGL's. */
enum { BYTE = 5120, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, UNSIGNED_INT = 5125, FLOAT };
enum { ARRAY_BUFFER = 34962, ELEMENT_ARRAY_BUFFER };

/* An accessor without a buffer view is all zeros, so the file's size does not bound its count. One
 * with more elements than this is taken as damaged. */
enum { MOST_ZEROS = 1 << 24 };

/* An accessor's type, by its number of components. */
static const char *const type_names[17] = {[1] = "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};

size_t bake_gltf_count(const bake_gltf *gltf, const json_t *accessor) {
    const json_t *a = bake_gltf_item(gltf, "accessors", accessor);
    const size_t count = bake_gltf_whole(json_object_get(a, "count"), 0);
    const size_t most = json_object_get(a, "bufferView") ? 0 : MOST_ZEROS;
    return count <= BAKE_MAX(gltf->binary.size, most) ? count : 0;
}

size_t bake_gltf_width(const bake_gltf *gltf, const json_t *accessor) {
    const char *type =
        json_string_value(json_object_get(bake_gltf_item(gltf, "accessors", accessor), "type"));
    size_t width = 16;
    while (width > 0 && !(type && type_names[width] && strcmp(type, type_names[width]) == 0)) {
        width--;
    }
    return width;
}

/* Where some elements lie, and how they are stored. */
typedef struct layout {
    const uint8_t *data;
    size_t type, width, stride;
    bool is_normalised;
} layout;

/* Returns the bytes in one component of this type, or 0 if glTF has no such type. */
static size_t size_of(size_t type) {
    const size_t sizes[] = {1, 1, 2, 2, 0, 4, 4};
    return type - BYTE < BAKE_COUNT_OF(sizes) ? sizes[type - BYTE] : 0;
}

/* Fills the layout's data and stride from `owner`, an object with a bufferView and a byteOffset.
 * Returns false unless `count` elements fit in the view. */
static bool locate(layout *r, const bake_gltf *gltf, const json_t *owner, size_t count) {
    const json_t *index = json_object_get(owner, "bufferView");
    const size_t offset = bake_gltf_whole(json_object_get(owner, "byteOffset"), 0);
    const size_t size = size_of(r->type) * r->width;
    r->stride = bake_gltf_whole(
        json_object_get(bake_gltf_item(gltf, "bufferViews", index), "byteStride"), 0);
    r->stride = r->stride ? r->stride : size;
    bake_bytes view;
    if (!size || !count || r->stride < size ||
        !bake_gltf_view(&view, gltf, index, &(bake_error){{0}}) || offset > view.size ||
        size > view.size - offset || count - 1 > (view.size - offset - size) / r->stride) {
        return false;
    }
    r->data = view.data + offset;
    return true;
}

static double component(const layout *r, size_t element, size_t index) {
    const size_t size = size_of(r->type);
    bake_float_bits word = {.bits = 0};
    memcpy(&word, r->data + element * r->stride + index * size, size);
    if (r->type == FLOAT) {
        return (double)word.value;
    }
    const double range = (double)(1ULL << 8 * size);
    const bool is_signed = r->type == BYTE || r->type == SHORT;
    const double value = word.bits - (is_signed && word.bits >= range / 2 ? range : 0);
    return r->is_normalised ? BAKE_MAX(value / ((is_signed ? range / 2 : range) - 1), -1) : value;
}

/* Where values are read to. One of the two is NULL. */
typedef struct destination {
    float *floats;
    uint32_t *indices;
} destination;

static void copy_element(destination to, size_t place, const layout *from, size_t element) {
    if (to.floats && from->type == FLOAT) {
        memcpy(to.floats + place * from->width, from->data + element * from->stride,
               from->width * sizeof(float));
        return;
    }
    for (size_t i = 0; i < from->width; i++) {
        const double value = component(from, element, i);
        if (to.floats) {
            to.floats[place * from->width + i] = (float)value;
        } else if (to.indices) {
            to.indices[place * from->width + i] =
                value >= 0 && value < UINT32_MAX ? (uint32_t)value : UINT32_MAX;
        }
    }
}

/* Overwrites the elements that an accessor's `sparse` object lists. Returns false if it is
 * damaged. */
static bool read_sparse(destination to, size_t count, layout values, const bake_gltf *gltf,
                        const json_t *sparse) {
    const size_t changed = bake_gltf_whole(json_object_get(sparse, "count"), 0);
    layout places = {.type = bake_gltf_whole(bake_gltf_get(sparse, "indices.componentType"), 0),
                     .width = 1};
    bool ok = locate(&places, gltf, json_object_get(sparse, "indices"), changed) &&
              locate(&values, gltf, json_object_get(sparse, "values"), changed);
    for (size_t i = 0; ok && i < changed; i++) {
        const double place = component(&places, i, 0);
        ok = place >= 0 && place < (double)count;
        if (ok) {
            copy_element(to, (size_t)place, &values, i);
        }
    }
    return ok;
}

static bool read_into(destination to, size_t count, size_t width, const bake_gltf *gltf,
                      const json_t *accessor, bake_error *err) {
    const json_t *a = bake_gltf_item(gltf, "accessors", accessor);
    if (!a) {
        return BAKE_FAIL(err, DAMAGED, "damaged glTF: it uses an accessor that it does not have");
    }
    const size_t number = bake_gltf_whole(accessor, 0);
    if (!count || bake_gltf_count(gltf, accessor) != count ||
        bake_gltf_width(gltf, accessor) != width) {
        return BAKE_FAIL(err, DAMAGED, "damaged glTF: accessor %zu has the wrong count or type",
                         number);
    }
    layout r = {.type = bake_gltf_whole(json_object_get(a, "componentType"), 0),
                .width = width,
                .is_normalised = json_is_true(json_object_get(a, "normalized"))};
    const json_t *sparse = json_object_get(a, "sparse");
    const bool has_data = json_object_get(a, "bufferView");
    const bool ok = !has_data || locate(&r, gltf, a, count);
    if (!has_data) {
        memset(to.floats ? (void *)to.floats : (void *)to.indices, 0,
               count * width * sizeof(float));
    }
    for (size_t i = 0; ok && has_data && i < count; i++) {
        copy_element(to, i, &r, i);
    }
    return (ok && (!sparse || read_sparse(to, count, r, gltf, sparse))) ||
           BAKE_FAIL(err, DAMAGED, "damaged glTF: accessor %zu does not lie in its buffer view",
                     number);
}

bool bake_gltf_read(float *out, size_t count, size_t width, const bake_gltf *gltf,
                    const json_t *accessor, bake_error *err) {
    destination to = {0};
    to.floats = out;
    return read_into(to, count, width, gltf, accessor, err);
}

bool bake_gltf_read_indices(uint32_t *out, size_t count, size_t width, const bake_gltf *gltf,
                            const json_t *accessor, bake_error *err) {
    destination to = {0};
    to.indices = out;
    return read_into(to, count, width, gltf, accessor, err);
}

float *bake_gltf_floats(size_t count, size_t width, const bake_gltf *gltf, const json_t *accessor,
                        bake_error *err) {
    float *floats = bake_alloc(count, BAKE_MAX(width, 1) * sizeof *floats, err);
    if (floats && !bake_gltf_read(floats, count, width, gltf, accessor, err)) {
        free(floats);
        return NULL;
    }
    return floats;
}

/* Returns `index`, and marks the document as out of memory if it is NULL. */
static json_t *note_failure(bake_gltf *gltf, json_t *index) {
    gltf->binary.failed |= !index;
    return index;
}

json_t *bake_gltf_add_view(bake_gltf *gltf, const void *data, size_t size) {
    bake_bytes_add(&gltf->binary, "\0\0\0", (0 - gltf->binary.size) % 4);
    json_t *view = json_pack("{si sI sI}", "buffer", 0, "byteOffset", (json_int_t)gltf->binary.size,
                             "byteLength", (json_int_t)size);
    uint8_t *room = bake_bytes_extend(&gltf->binary, size);
    if (room && data) {
        memcpy(room, data, size);
    }
    return note_failure(gltf, bake_gltf_append(gltf, "bufferViews", view));
}

static void add_bounds(bake_gltf *gltf, json_t *accessor, const float *values,
                       const bake_gltf_array *array) {
    json_t *bounds[2] = {json_array(), json_array()};
    for (size_t c = 0; c < array->width; c++) {
        float low = values[c];
        float high = low;
        for (size_t i = 0; i < array->count; i++) {
            low = BAKE_MIN(low, values[i * array->width + c]);
            high = BAKE_MAX(high, values[i * array->width + c]);
        }
        gltf->binary.failed |= json_array_append_new(bounds[0], json_real((double)low)) != 0;
        gltf->binary.failed |= json_array_append_new(bounds[1], json_real((double)high)) != 0;
    }
    bake_gltf_set(gltf, accessor, "min", bounds[0]);
    bake_gltf_set(gltf, accessor, "max", bounds[1]);
}

json_t *bake_gltf_add(bake_gltf *gltf, bake_gltf_array array) {
    const int types[BAKE_GLTF_OTHER + 1] = {FLOAT,        FLOAT,          FLOAT,
                                            UNSIGNED_INT, UNSIGNED_SHORT, FLOAT};
    const int targets[BAKE_GLTF_OTHER + 1] = {ARRAY_BUFFER, ARRAY_BUFFER, 0, ELEMENT_ARRAY_BUFFER,
                                              ARRAY_BUFFER};
    const size_t size = array.width * size_of((size_t)types[array.use]);
    json_t *view = bake_gltf_add_view(gltf, NULL, array.count * size);
    if (gltf->binary.failed) {
        json_decref(view);
        return NULL;
    }
    uint8_t *out = gltf->binary.data + gltf->binary.size - array.count * size;
    for (size_t i = 0; i < array.count; i++) {
        memcpy(out + i * size,
               (const uint8_t *)array.data + i * (array.stride ? array.stride : size), size);
    }
    if (targets[array.use]) {
        bake_gltf_set(gltf, bake_gltf_item(gltf, "bufferViews", view), "target",
                      json_integer(targets[array.use]));
    }
    json_t *accessor =
        json_pack("{so si sI ss}", "bufferView", view, "componentType", types[array.use], "count",
                  (json_int_t)array.count, "type", type_names[array.width]);
    if (array.use == BAKE_GLTF_POSITIONS || array.use == BAKE_GLTF_TIMES) {
        add_bounds(gltf, accessor, (const void *)out, &array);
    }
    return note_failure(gltf, bake_gltf_append(gltf, "accessors", accessor));
}
