/* Writing a document as a GLB, or as JSON beside one buffer. Images that lie in files can be
 * embedded first, so that the output still finds them from another folder. Every number in the JSON
 * keeps its exact value. */
#include "core/error.h"
#include "formats/gltf/gltf.h"
#include "formats/io/file.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Returns the media type of a PNG or a JPEG, the two that glTF holds without an extension; or
 * NULL. */
static const char *media_type(const bake_bytes *image) {
    if (bake_bytes_start_with(image, "\x89PNG")) {
        return "image/png";
    }
    return bake_bytes_start_with(image, "\xFF\xD8") ? "image/jpeg" : NULL;
}

/* Appends the image file to the buffer, and points the image object at it. */
static void store_image(bake_gltf *gltf, json_t *image, const bake_bytes *file, const char *type) {
    bake_gltf_set(gltf, image, "mimeType", json_string(type));
    bake_gltf_set(gltf, image, "bufferView", bake_gltf_add_view(gltf, file->data, file->size));
}

json_t *bake_gltf_add_texture(bake_gltf *gltf, const bake_bytes *image) {
    const char *type = media_type(image);
    if (!type) {
        return NULL;
    }
    json_t *source = json_object();
    store_image(gltf, source, image, type);
    json_t *index = bake_gltf_append(
        gltf, "textures", json_pack("{so}", "source", bake_gltf_append(gltf, "images", source)));
    gltf->binary.failed |= !index;
    return index;
}

/* Moves the file that an image's URI names into the buffer. */
static bool embed(bake_gltf *gltf, json_t *image, const char *uri, bake_bytes *opened,
                  bake_error *err) {
    bake_bytes content = {0};
    bool ok = bake_gltf_fetch(&content, gltf, uri, opened, err);
    const char *type = media_type(&content);
    type = !type && bake_bytes_start_with(&content, "\xABKTX 20") ? "image/ktx2" : type;
    type = !type && bake_bytes_start_with(&content, "RIFF") ? "image/webp" : type;
    ok = ok &&
         (type || BAKE_FAIL(err, UNSUPPORTED, "%.200s: not a kind of image that glTF holds", uri));
    if (ok) {
        store_image(gltf, image, &content, type);
        json_object_del(image, "uri");
    }
    bake_bytes_free(&content);
    return ok;
}

bool bake_gltf_gather_images(bake_gltf *gltf, const char *path, bake_bytes *opened,
                             bake_error *err) {
    const json_t *images = json_object_get(gltf->json, "images");
    const bool stay = path && bake_has_extension(path, ".gltf") && gltf->path &&
                      bake_same_folder(path, gltf->path, gltf->files);
    bool ok = true;
    for (size_t i = 0; !stay && i < json_array_size(images); i++) {
        const char *uri = json_string_value(json_object_get(json_array_get(images, i), "uri"));
        if (uri && strncmp(uri, "data:", 5) != 0 && !strstr(uri, "://")) {
            ok = embed(gltf, json_array_get(images, i), uri, opened, err) && ok;
        }
        if (!ok && bake_lacks_memory(err)) {
            break;
        }
    }
    return ok;
}

static int append(const char *text, size_t size, void *out) {
    bake_bytes_add(out, text, size);
    return 0;
}

/* Whether every real number in the value survives being printed with DBL_DIG digits. */
/* NOLINTNEXTLINE(misc-no-recursion): Jansson's parser refuses a depth above 2,048. */
static bool has_short_reals(json_t *value) {
    if (json_is_real(value)) {
        char text[32];
        (void)snprintf(text, sizeof text, "%.*g", DBL_DIG, json_real_value(value));
        return strtod(text, NULL) == json_real_value(value);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(value); i++) {
        ok = has_short_reals(json_array_get(value, i));
    }
    for (void *at = json_object_iter(value); ok && at; at = json_object_iter_next(value, at)) {
        ok = has_short_reals(json_object_iter_value(at));
    }
    return ok;
}

/* Prints 15 digits if they keep every number, so that an artist's 0.1 stays 0.1; and else 17. */
static void add_json(bake_bytes *file, json_t *json, size_t flags) {
    const size_t digits = has_short_reals(json) ? DBL_DIG : DBL_DECIMAL_DIG;
    file->failed |=
        json_dump_callback(json, append, file, flags | JSON_REAL_PRECISION(digits)) != 0;
}

/* Returns a file name as a new URI string, with all but RFC 3986's unreserved characters escaped;
 * or NULL. */
static json_t *escaped(const char *name) {
    bake_bytes uri = {0};
    for (const uint8_t *at = (const uint8_t *)name; *at; at++) {
        const bool is_plain = (*at >= '0' && *at <= '9') ||
                              ((*at | 32) >= 'a' && (*at | 32) <= 'z') || strchr("-._~", *at);
        bake_bytes_print(&uri, is_plain ? "%c" : "%%%02X", *at);
    }
    json_t *value = uri.failed ? NULL : json_string((const char *)uri.data);
    bake_bytes_free(&uri);
    return value;
}

/* Replaces the list of buffers with the one joined buffer, which keeps the first's name and extras.
 * `name` is its file, or NULL in a GLB. Returns false for lack of memory. */
static bool describe_buffer(const bake_gltf *gltf, const char *name) {
    json_t *first = json_array_get(json_object_get(gltf->json, "buffers"), 0);
    json_t *buffer = json_is_object(first) ? json_incref(first) : json_object();
    json_object_del(buffer, "uri");
    const bool ok = json_object_set_new(buffer, "byteLength",
                                        json_integer((json_int_t)gltf->binary.size)) == 0 &&
                    (!name || json_object_set_new(buffer, "uri", escaped(name)) == 0);
    return json_object_set_new(gltf->json, "buffers", json_pack("[o]", buffer)) == 0 && ok;
}

bool bake_gltf_encode(bake_bytes *file, const bake_gltf *gltf, const char *binary_name,
                      bake_error *err) {
    file->failed |= gltf->binary.failed || !describe_buffer(gltf, binary_name);
    if (binary_name) {
        add_json(file, gltf->json, JSON_INDENT(2));
        bake_bytes_add_u8(file, '\n');
        return bake_bytes_check(file, err);
    }
    /* The magic, version 2, the file's length, and the first chunk's length and type. The two
     * lengths are filled in at the end. */
    bake_bytes_add(file, "glTF\2\0\0\0sizesizeJSON", BAKE_GLB_JSON_OFFSET);
    add_json(file, gltf->json, JSON_COMPACT);
    bake_bytes_add(file, "   ", (0 - file->size) % 4);
    const size_t json_size = file->size - BAKE_GLB_JSON_OFFSET;
    const size_t padding = (0 - gltf->binary.size) % 4;
    const size_t size = file->size + 8 + gltf->binary.size + padding;
    if (size > UINT32_MAX) {
        return BAKE_FAIL(err, OVER_LIMIT, "a GLB holds at most 4 GB; write a .gltf");
    }
    bake_bytes_add_u32(file, (uint32_t)(gltf->binary.size + padding));
    bake_bytes_add(file, "BIN", 4);
    bake_bytes_add(file, gltf->binary.data, gltf->binary.size);
    bake_bytes_add(file, "\0\0\0", padding);
    if (!file->failed) {
        memcpy(file->data + 8, (const uint32_t[]){(uint32_t)size, (uint32_t)json_size}, 8);
    }
    return bake_bytes_check(file, err);
}
