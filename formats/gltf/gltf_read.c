/* Reading a .gltf or a GLB into a document. Its buffers, from the binary chunk, data URIs or files,
 * are joined into one, and every buffer view is checked and moved to match. Later code can so trust
 * any view, and append to the one buffer. */
#include "core/error.h"
#include "formats/gltf/gltf.h"
#include "formats/io/file.h"

#include <stdlib.h>
#include <string.h>

bool bake_is_gltf_name(const char *path) {
    return bake_has_extension(path, ".gltf") || bake_has_extension(path, ".glb");
}

bool bake_gltf_mentions(const bake_bytes *file, const char *text) {
    const bool is_binary = bake_bytes_start_with(file, "glTF") && file->size > BAKE_GLB_JSON_OFFSET;
    const char *json =
        file->size ? (const char *)file->data + (is_binary ? BAKE_GLB_JSON_OFFSET : 0) : "";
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

/* Returns the position of a character among the digits, or -1. */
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

/* Appends the URI with its percent escapes decoded. %00 stays as it is, since a path cannot hold a
 * zero. */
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

/* Points chunks[0] at the JSON, which is the whole of a .gltf, and chunks[1] at a GLB's binary
 * chunk if it has one. */
static bool find_chunks(bake_bytes chunks[2], const bake_bytes *file, bake_error *err) {
    chunks[0] = *file;
    if (!bake_bytes_start_with(file, "glTF")) {
        return true;
    }
    struct {
        uint32_t magic, version, length;
    } header;
    if (!bake_bytes_get(&header, sizeof header, file, 0) || header.length > file->size) {
        return BAKE_FAIL(err, DAMAGED, "damaged GLB: the file is cut short");
    }
    if (header.version != 2) {
        return BAKE_FAIL(err, UNSUPPORTED, "a GLB of version %u; only 2 is read", header.version);
    }
    size_t at = sizeof header;
    for (size_t i = 0; i < 2 && at < header.length; i++) {
        struct {
            uint32_t length;
            char type[4];
        } chunk;
        if (!bake_bytes_get(&chunk, sizeof chunk, file, at) ||
            chunk.length > file->size - at - sizeof chunk) {
            return BAKE_FAIL(err, DAMAGED, "damaged GLB: a chunk is cut short");
        }
        if (memcmp(chunk.type, i ? "BIN" : "JSON", 4) == 0) {
            chunks[i] = (bake_bytes){file->data + at + sizeof chunk, chunk.length};
        }
        at += sizeof chunk + chunk.length;
    }
    /* Some writers pad the JSON with zeros, where the specification asks for spaces. */
    while (chunks[0].size && !chunks[0].data[chunks[0].size - 1]) {
        chunks[0].size--;
    }
    return true;
}

/* Refuses a document that requires compressed geometry, or is not of version 2. */
static bool check_extensions(const bake_gltf *gltf, bake_error *err) {
    const char *version = json_string_value(bake_gltf_get(gltf->json, "asset.version"));
    const json_t *required = json_object_get(gltf->json, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        if (name && (strstr(name, "mesh_compression") || strstr(name, "meshopt_compression"))) {
            return BAKE_FAIL(err, UNSUPPORTED,
                             "its geometry is compressed by %.60s; export it without that", name);
        }
    }
    return (version && version[0] == '2') || BAKE_FAIL(err, UNSUPPORTED, "not a glTF of version 2");
}

/* Loads each buffer into gltf->binary at a multiple of 4 bytes. places[i] receives buffer i's
 * offset there, and its size. */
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

/* Rewrites a view to lie in the joined buffer. Returns false if it does not fit in its own. */
static bool move_view(bake_gltf *gltf, json_t *view, size_t (*places)[2], size_t buffer_count) {
    const size_t buffer = bake_gltf_whole(json_object_get(view, "buffer"), SIZE_MAX);
    const size_t offset = bake_gltf_whole(json_object_get(view, "byteOffset"), 0);
    const size_t size = bake_gltf_whole(json_object_get(view, "byteLength"), SIZE_MAX);
    if (buffer >= buffer_count || offset > places[buffer][1] || size > places[buffer][1] - offset) {
        return false;
    }
    if (buffer > 0) {
        bake_gltf_set(gltf, view, "buffer", json_integer(0));
        bake_gltf_set(gltf, view, "byteOffset",
                      json_integer((json_int_t)places[buffer][0] + (json_int_t)offset));
    }
    return true;
}

static bool read_buffers(bake_gltf *gltf, const bake_bytes *chunk, bake_bytes *opened,
                         bake_error *err) {
    const size_t count = json_array_size(json_object_get(gltf->json, "buffers"));
    const json_t *views = json_object_get(gltf->json, "bufferViews");
    size_t(*places)[2] = bake_alloc(count, sizeof *places, err);
    bool ok = places && join_buffers(places, gltf, chunk, opened, err);
    for (size_t i = 0; ok && i < json_array_size(views); i++) {
        json_t *view = json_array_get(views, i);
        ok = move_view(gltf, view, places, count) ||
             BAKE_FAIL(err, DAMAGED, "damaged glTF: buffer view %zu does not lie in its buffer", i);
        /* An extension such as EXT_meshopt_compression gives a compressed copy by the same three
         * members, so that range is moved too. */
        const char *name = NULL;
        json_t *extension = NULL;
        json_object_foreach(json_object_get(view, "extensions"), name, extension) {
            (void)move_view(gltf, extension, places, count);
        }
    }
    free((void *)places);
    return ok && bake_bytes_check(&gltf->binary, err);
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
        return !bake_lacks_memory(err) && BAKE_FAIL(err, DAMAGED, "damaged glTF: %s", err->message);
    }
    return check_extensions(gltf, err) && read_buffers(gltf, &chunks[1], opened, err);
}
