/* A document's JSON and its buffers. */
#include "core/error.h"
#include "formats/gltf/gltf.h"
#include "formats/io/file.h"

#include <stdlib.h>
#include <string.h>

bool bake_is_gltf_name(const char *path) {
    return bake_has_extension(path, ".gltf") || bake_has_extension(path, ".glb");
}

bool bake_gltf_mentions(const bake_bytes *file, const char *text) {
    const bool is_binary = bake_bytes_start_with(file, "glTF") && file->size > 20;
    const char *json = file->size ? (const char *)file->data + (is_binary ? 20 : 0) : "";
    return (is_binary || json[strspn(json, " \t\r\n\xEF\xBB\xBF")] == '{') && strstr(json, text);
}

bool bake_is_gltf_file(const char *path, const bake_files *files) {
    return bake_is_gltf_name(path) || bake_file_starts_with(path, "glTF", files);
}

void bake_gltf_free(bake_gltf *gltf) {
    json_decref(gltf->json);
    bake_bytes_free(&gltf->binary);
    free(gltf->path);
    *gltf = (bake_gltf){0};
}

static int digit_in(const char *digits, char c) {
    const char *found = c ? strchr(digits, c) : NULL;
    return found ? (int)(found - digits) : -1;
}

static bool decode_base64(bake_bytes *content, const char *uri, bake_error *err) {
    int values[256];
    for (size_t c = 0; c < 256; c++) {
        values[c] =
            digit_in("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", (char)c);
    }
    const char *start = strstr(uri, ";base64,");
    const uint8_t *at = (const uint8_t *)(start ? start + strlen(";base64,") : uri);
    uint8_t *out = bake_bytes_extend(content, strlen(uri));
    for (uint32_t bits = 0, count = 0; out && values[*at] >= 0; at++) {
        bits = bits << 6 | (uint32_t)values[*at];
        count += 6;
        if (count >= 8) {
            count -= 8;
            *out++ = (uint8_t)(bits >> count);
        }
    }
    bake_bytes_cut(content, out ? (size_t)(out - content->data) : 0);
    return bake_bytes_check(content, err) &&
           ((start && (!*at || *at == '=')) ||
            BAKE_FAIL(err, DAMAGED, "damaged glTF: a data URI is not base64"));
}

static void add_unescaped(bake_bytes *path, const char *uri) {
    const char *hex = "0123456789abcdef";
    for (; *uri; uri++) {
        const int high = *uri == '%' && uri[1] ? digit_in(hex, (char)(uri[1] | 32)) : -1;
        const int low = high >= 0 && uri[2] ? digit_in(hex, (char)(uri[2] | 32)) : -1;
        const bool is_escape = low >= 0 && high + low > 0;
        bake_bytes_add_u8(path, (uint8_t)(is_escape ? 16 * high + low : *uri));
        uri += is_escape ? 2 : 0;
    }
}

bool bake_gltf_fetch(bake_bytes *content, const bake_gltf *gltf, const char *uri,
                     bake_bytes *opened, bake_error *err) {
    if (strncmp(uri, "data:", 5) == 0) {
        return decode_base64(content, uri, err);
    }
    bake_bytes name = {0};
    bake_bytes file = {0};
    add_unescaped(&name, uri);
    bake_bytes_add(&name, "", 1);
    const bool ok = bake_bytes_check(&name, err) &&
                    bake_side_file_read(&file, gltf->path ? gltf->path : "",
                                        (const char *)name.data, gltf->files, opened, err);
    bake_bytes_add(content, file.data, file.size);
    bake_bytes_free(&name);
    bake_bytes_free(&file);
    return ok && bake_bytes_check(content, err);
}

bool bake_gltf_view(bake_bytes *bytes, const bake_gltf *gltf, const json_t *index,
                    bake_error *err) {
    const json_t *view = bake_gltf_item(gltf, "bufferViews", index);
    if (!view) {
        return BAKE_FAIL(err, DAMAGED, "damaged glTF: it uses a buffer view that it does not have");
    }
    *bytes =
        (bake_bytes){gltf->binary.data + bake_gltf_whole(json_object_get(view, "byteOffset"), 0),
                     bake_gltf_whole(json_object_get(view, "byteLength"), 0)};
    return bake_bytes_check(&gltf->binary, err);
}

bool bake_gltf_image(bake_bytes *content, const bake_gltf *gltf, size_t index, bake_bytes *opened,
                     bake_error *err) {
    const json_t *image = json_array_get(json_object_get(gltf->json, "images"), index);
    const char *uri = json_string_value(json_object_get(image, "uri"));
    bake_bytes view;
    if (uri) {
        return bake_gltf_fetch(content, gltf, uri, opened, err);
    }
    if (!bake_gltf_view(&view, gltf, json_object_get(image, "bufferView"), err)) {
        return false;
    }
    bake_bytes_add(content, view.data, view.size);
    return bake_bytes_check(content, err);
}

/* The JSON, and the binary chunk if there is one. */
static bool find_chunks(bake_bytes chunks[2], const bake_bytes *file, bake_error *err) {
    chunks[0] = *file;
    if (!bake_bytes_start_with(file, "glTF")) {

        return true;
    }
    uint32_t header[3];
    if (!bake_bytes_get(header, sizeof header, file, 0) || header[2] > file->size) {
        return BAKE_FAIL(err, DAMAGED, "damaged GLB: the file is cut short");
    }
    if (header[1] != 2) {
        return BAKE_FAIL(err, UNSUPPORTED, "a GLB of version %u; only 2 is read", header[1]);
    }
    size_t at = sizeof header;
    for (size_t i = 0; i < 2 && at < header[2]; i++) {
        uint32_t chunk[2];
        if (!bake_bytes_get(chunk, sizeof chunk, file, at) || chunk[0] > file->size - at - 8) {
            return BAKE_FAIL(err, DAMAGED, "damaged GLB: a chunk is cut short");
        }
        if (memcmp(&chunk[1], i ? "BIN" : "JSON", 4) == 0) {
            chunks[i] = (bake_bytes){file->data + at + 8, chunk[0]};
        }
        at += 8 + (size_t)chunk[0];
    }
    /* Some writers pad it with zeros. */
    while (chunks[0].size && !chunks[0].data[chunks[0].size - 1]) {
        chunks[0].size--;
    }
    return true;
}

static bool check_extensions(const bake_gltf *gltf, bake_error *err) {
    const char *version = json_string_value(bake_gltf_get(gltf->json, "asset.version"));
    const json_t *required = json_object_get(gltf->json, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        if (name && (strstr(name, "mesh_compression") || strstr(name, "meshopt_compression"))) {
            return BAKE_FAIL(err, DAMAGED,
                             "its geometry is compressed by %.60s; export it without that", name);
        }
    }
    return (version && version[0] == '2') || BAKE_FAIL(err, UNSUPPORTED, "not a glTF of version 2");
}

/* Gives where each starts, and its size. */
static bool join_buffers(size_t (*places)[2], bake_gltf *gltf, const bake_bytes *chunk,
                         bake_bytes *opened, bake_error *err) {
    const json_t *buffers = json_object_get(gltf->json, "buffers");
    bake_bytes *all = &gltf->binary;
    for (size_t i = 0; i < json_array_size(buffers); i++) {
        const json_t *buffer = json_array_get(buffers, i);
        const char *uri = json_string_value(json_object_get(buffer, "uri"));
        bake_bytes_add(all, "\0\0\0", (0 - all->size) % 4);
        places[i][0] = all->size;
        places[i][1] = bake_gltf_whole(json_object_get(buffer, "byteLength"), SIZE_MAX);
        bake_bytes_add(all, chunk->data, !uri && i == 0 ? chunk->size : 0);
        if (!bake_bytes_check(all, err) || (uri && !bake_gltf_fetch(all, gltf, uri, opened, err))) {
            return false;
        }
        if (places[i][1] > all->size - places[i][0]) {
            return BAKE_FAIL(err, DAMAGED, "damaged glTF: buffer %zu%s%.200s is cut short", i,
                             uri ? ", " : "", uri && strncmp(uri, "data:", 5) != 0 ? uri : "");
        }
        bake_bytes_cut(all, places[i][0] + places[i][1]);
    }
    bake_bytes_add(all, "", 0);
    return bake_bytes_check(all, err);
}

static bool move_view(json_t *view, size_t (*places)[2], size_t buffer_count) {
    const size_t buffer = bake_gltf_whole(json_object_get(view, "buffer"), SIZE_MAX);
    const size_t offset = bake_gltf_whole(json_object_get(view, "byteOffset"), 0);
    const size_t size = bake_gltf_whole(json_object_get(view, "byteLength"), SIZE_MAX);
    if (buffer >= buffer_count || offset > places[buffer][1] || size > places[buffer][1] - offset) {
        return false;
    }
    return buffer == 0 ||
           json_object_update_new(
               view, json_pack("{si sI}", "buffer", 0, "byteOffset",
                               (json_int_t)places[buffer][0] + (json_int_t)offset)) == 0;
}

static bool read_buffers(bake_gltf *gltf, const bake_bytes *chunk, bake_bytes *opened,
                         bake_error *err) {
    const size_t count = json_array_size(json_object_get(gltf->json, "buffers"));
    const json_t *views = json_object_get(gltf->json, "bufferViews");
    size_t(*places)[2] = bake_alloc(count, sizeof *places, err);
    bool ok = places && join_buffers(places, gltf, chunk, opened, err);
    for (size_t i = 0; ok && i < json_array_size(views); i++) {
        json_t *view = json_array_get(views, i);
        ok = move_view(view, places, count) ||
             BAKE_FAIL(err, DAMAGED, "damaged glTF: buffer view %zu does not lie in its buffer", i);
        /* An extension may name a compressed copy in the same way. */
        const char *name = NULL;
        json_t *extension = NULL;
        json_object_foreach(json_object_get(view, "extensions"), name, extension) {
            (void)move_view(extension, places, count);
        }
    }
    free((void *)places);
    return ok;
}

bool bake_gltf_decode(bake_gltf *gltf, const bake_bytes *file, const char *path,
                      const bake_files *files, bake_bytes *opened, bake_error *err) {
    bake_bytes chunks[2] = {{0}};
    *gltf = (bake_gltf){.path = bake_copy_text(path, err), .files = files};
    if (file->size == 0) {
        return BAKE_FAIL(err, DAMAGED, "the file is empty");
    }
    if (!gltf->path || !find_chunks(chunks, file, err)) {
        return false;
    }
    gltf->json = bake_json_read(&chunks[0], err);
    if (!gltf->json) {
        return BAKE_FAIL_IN(err, "damaged glTF");
    }
    return check_extensions(gltf, err) && read_buffers(gltf, &chunks[1], opened, err);
}
