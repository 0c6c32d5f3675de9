#include "formats/table.h"

#include "core/error.h"
#include "core/image.h"
#include "formats/exr.h"
#include "formats/file.h"
#include "formats/ply.h"
#include "formats/png.h"
#include "formats/tga.h"

#include <string.h>

typedef bool decoder(bake_table *table, const bake_bytes *file, bake_error *err);

static decoder *decoder_for(const bake_bytes *file, const char *path) {
    if (bake_bytes_start_with(file, BAKE_PNG_MAGIC)) {
        return bake_png_decode;
    }
    if (bake_bytes_start_with(file, BAKE_EXR_MAGIC)) {
        return bake_exr_decode;
    }
    if (bake_is_ply(file)) {
        return bake_ply_decode;
    }
    return bake_has_extension(path, ".tga") ? bake_tga_decode : NULL;
}

bool bake_table_recognises(const bake_bytes *file, const char *path) {
    return decoder_for(file, path) != NULL;
}

bool bake_table_decode(bake_table *table, const bake_bytes *file, const char *path,
                       bake_error *err) {
    *table = (bake_table){0};
    decoder *decode = decoder_for(file, path);
    if (file->size == 0) {
        return BAKE_FAIL(err, "%s: the file is empty", path);
    }
    if (!decode) {
        return BAKE_FAIL(err, "%s: not a PNG, TGA, EXR or PLY file", path);
    }
    if (!decode(table, file, err)) {
        bake_table_free(table);
        return BAKE_FAIL_IN(err, path);
    }
    return true;
}

bool bake_table_read(bake_table *table, const char *path, bake_error *err) {
    bake_bytes file;
    *table = (bake_table){0};
    const bool ok = bake_file_read(&file, path, err) && bake_table_decode(table, &file, path, err);
    bake_bytes_free(&file);
    return ok;
}

void bake_table_free(bake_table *table) {
    bake_image_free(&table->values);
    bake_bytes_free(&table->faces);
}

int bake_table_find(const bake_table *table, const char *channel) {
    for (uint32_t c = 0; c < table->values.channel_count; c++) {
        if (strcmp(table->channels[c], channel) == 0) {
            return (int)c;
        }
    }
    return -1;
}

void bake_table_unpack(bake_table *table) {
    const bake_image *image = &table->values;
    for (uint32_t c = 0; table->is_integer && c < image->channel_count; c++) {
        const bake_packing packing = bake_label_packing(&table->label, c);
        for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
            float *value = bake_texel(image, i, 0) + c;
            *value = (*value - packing.bias) / packing.scale;
        }
    }
    table->is_integer = false;
}

bool bake_table_create_integer(bake_table *table, uint32_t width, uint32_t height,
                               uint32_t channel_count, uint32_t depth, bake_error *err) {
    for (uint32_t c = 0; c < channel_count; c++) {
        table->channels[c][0] = (channel_count < 3 ? "YA" : "RGBA")[c];
    }
    table->depth = depth;
    table->is_integer = true;
    return bake_image_create(&table->values, width, height, channel_count, err);
}
