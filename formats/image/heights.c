#include "formats/image/heights.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "formats/codecs.h"
#include "formats/io/file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* `size` is the bytes in a height: 2 for an integer, or 4 for a float. */
static bool decode_raw(bake_table *table, const bake_bytes *file, size_t size,
                       const bake_heights_source *source, bake_error *err) {
    const size_t count = file->size / size;
    const uint32_t side = (uint32_t)sqrt((double)count);
    const uint32_t width = source->raw_width ? source->raw_width : side;
    const uint32_t height = source->raw_width ? source->raw_height : side;
    if (count == 0 || (size_t)width * height * size != file->size) {
        return source->raw_width
                   ? BAKE_FAIL(err, DAMAGED, "%zu bytes are not %ux%u heights of %zu bits",
                               file->size, width, height, 8 * size)
                   : BAKE_FAIL(err, UNSUPPORTED,
                               "%zu bytes are no square of %zu-bit heights; give --raw-size",
                               file->size, 8 * size);
    }
    table->format = "raw";
    table->is_integer = size == 2;
    if (!bake_table_create(table, width, height, 1, 8 * (uint32_t)size, err)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        bake_float_bits word = {.bits = 0};
        for (size_t k = 0; k < size; k++) {
            word.bits =
                word.bits << 8 | file->data[i * size + (source->is_big_endian ? k : size - 1 - k)];
        }
        table->values.texels[i] = size == 2 ? (float)word.bits / UINT16_MAX : word.value;
    }
    return true;
}

static bool find_channel(size_t *channel, const bake_table *table, const char *name,
                         bake_error *err) {
    bake_error_set(err, BAKE_ERROR_UNSUPPORTED, "no channel '%s'; it has", name);
    for (*channel = 0; *channel < table->values.channel_count; ++*channel) {
        if (strcasecmp(table->channels[*channel], name) == 0) {
            return true;
        }
        bake_error_reword(err, "%s %s", err->message, table->channels[*channel]);
    }
    *channel = 0;
    return bake_table_find(table, "Y") == 0 && strlen(name) == 1 && strchr("RGBrgb", name[0]);
}

/* Cuts the table's image down to one channel, in place. */
static bool keep_channel(bake_table *table, bool *is_coloured, const char *name, bake_error *err) {
    bake_image *image = &table->values;
    size_t channel = 0;

    if (name && !find_channel(&channel, table, name, err)) {
        return false;
    }
    const size_t count = (size_t)image->width * image->height;
    for (size_t i = 0; i < count; i++) {
        const float *texel = bake_texel(image, i, 0);
        if (!isfinite(texel[channel])) {
            return BAKE_FAIL(err, UNSUPPORTED, "the height at %zu,%zu is not a finite number",
                             i % image->width, i / image->width);
        }
        *is_coloured |=
            !name && image->channel_count > 2 && (texel[0] != texel[1] || texel[0] != texel[2]);
        image->texels[i] = texel[channel];
    }
    float *less =
        image->channel_count > 1 && count ? realloc(image->texels, count * sizeof *less) : NULL;
    image->texels = less ? less : image->texels;
    image->channel_count = 1;
    return true;
}

bool bake_is_heights_name(const char *path) {
    return bake_codec_named(path, BAKE_FOR_HEIGHTS) != NULL;
}

bool bake_heights_read(bake_table *heights, bool *is_coloured, const char *path,
                       const bake_files *files, const bake_heights_source *source,
                       bake_error *err) {
    const bake_codec *codec = bake_codec_named(path, BAKE_FOR_HEIGHTS);
    bake_bytes file = {0};
    *heights = (bake_table){.path = path};
    *is_coloured = false;
    bool ok = bake_file_read(&file, path, files, err);
    if (ok && codec && !codec->decode) {
        ok = decode_raw(heights, &file, codec->depths[0] / 8, source, err) ||
             BAKE_FAIL_IN(err, path);
    } else if (ok) {
        ok = bake_table_decode_image(heights, &file, path, err);
    }
    bake_bytes_free(&file);
    ok =
        ok && (keep_channel(heights, is_coloured, source->channel, err) || BAKE_FAIL_IN(err, path));
    if (!ok) {
        bake_table_free(heights);
    }
    return ok;
}
