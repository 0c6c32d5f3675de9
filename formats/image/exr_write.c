/* Writes scan-line OpenEXR with ZIP compression, after "OpenEXR File Layout". Each chunk of 16 rows
 * is compressed alone, so the chunks are shared among the threads. */
#include "formats/image/exr.h"

#include "core/image.h"
#include "formats/image/strips.h"
#include "formats/io/half.h"

#include <stdlib.h>
#include <string.h>

enum { TYPE_HALF = 1, TYPE_FLOAT = 2, COMPRESSION_ZIP = 3, ZIP_ROWS = 16, FILE_VERSION = 2 };

/* A row holds each channel in turn, in alphabetical order: A, B, G, R. */
BAKE_VECTORISED static void write_row(void *row, const bake_picture *picture, size_t y) {
    const size_t width = picture->image->width;
    const size_t step = picture->image->channel_count;
    for (size_t c = 0; c < picture->channel_count; c++) {
        const float *values = bake_texel(picture->image, 0, y) + (picture->channel_count - 1 - c);
        if (picture->depth == 32) {
            float *out = (float *)row + c * width;
            for (size_t x = 0; x < width; x++) {
                out[x] = values[x * step];
            }
        } else {
            uint16_t *out = (uint16_t *)row + c * width;
#pragma omp simd
            for (size_t x = 0; x < width; x++) {
                out[x] = bake_to_half(values[x * step]);
            }
        }
    }
}

/* Applies ZIP's predictor: the even bytes, then the odd ones, each as its difference from the one
 * before plus 128. */
BAKE_VECTORISED static void predict_bytes(uint8_t *restrict out, const uint8_t *restrict raw,
                                          size_t size) {
    const size_t half = size / 2;
    out[0] = raw[0];
    out[half] = (uint8_t)(raw[1] - raw[size - 2] + 128);
#pragma omp simd
    for (size_t i = 1; i < half; i++) {
        out[i] = (uint8_t)(raw[2 * i] - raw[2 * i - 2] + 128);
        out[half + i] = (uint8_t)(raw[2 * i + 1] - raw[2 * i - 1] + 128);
    }
}

static void pack_strip(bake_strip *strip) {
    const bake_picture *picture = strip->picture;
    const size_t row_size =
        (size_t)picture->image->width * picture->channel_count * picture->depth / 8;
    const size_t size = strip->row_count * row_size;
    uint8_t *raw = calloc(2, size);
    if (!raw) {
        strip->packed.failed = true;
        return;
    }
    for (size_t i = 0; i < strip->row_count; i++) {
        write_row(raw + i * row_size, picture, strip->first_row + i);
    }
    predict_bytes(raw + size, raw, size);
    bake_deflate(&strip->packed, raw + size, size, BAKE_DEFLATE_ZLIB_STREAM);
    /* Readers take a chunk that is not smaller to be uncompressed. */
    if (strip->packed.size >= size) {
        bake_bytes_cut(&strip->packed, 0);
        bake_bytes_add(&strip->packed, raw, size);
    }
    free(raw);
}

static void add_attribute(bake_bytes *file, const char *name, const char *type, const void *value,
                          size_t size) {
    bake_bytes_print(file, "%s%c%s%c", name, 0, type, 0);
    bake_bytes_add_u32(file, (uint32_t)size);
    bake_bytes_add(file, value, size);
}

static void add_channels(bake_bytes *file, const bake_picture *picture) {
    struct __attribute__((packed)) {
        char name[2];
        uint32_t type, flags, sampling[2];
    } channels[5] = {{.name = ""}};
    for (size_t c = 0; c < picture->channel_count; c++) {
        channels[c].name[0] =
            (picture->channel_count == 1 ? "Y" : "RGBA")[picture->channel_count - 1 - c];
        channels[c].type = picture->depth == 32 ? TYPE_FLOAT : TYPE_HALF;
        channels[c].sampling[0] = channels[c].sampling[1] = 1;
    }
    add_attribute(file, "channels", "chlist", channels,
                  picture->channel_count * sizeof *channels + 1);
}

static void add_header(bake_bytes *file, const bake_picture *picture) {
    const uint32_t window[4] = {0, 0, picture->image->width - 1, picture->image->height - 1};
    const uint8_t compression = COMPRESSION_ZIP;
    const uint8_t top_down = 0;
    const float centre[2] = {0, 0};
    const float one = 1;
    bake_bytes_print(file, BAKE_EXR_MAGIC);
    bake_bytes_add_u32(file, FILE_VERSION);
    add_attribute(file, "bake", "string", picture->label.text, strlen(picture->label.text));
    add_channels(file, picture);
    add_attribute(file, "compression", "compression", &compression, 1);
    add_attribute(file, "dataWindow", "box2i", window, sizeof window);
    add_attribute(file, "displayWindow", "box2i", window, sizeof window);
    add_attribute(file, "lineOrder", "lineOrder", &top_down, 1);
    add_attribute(file, "pixelAspectRatio", "float", &one, sizeof one);
    add_attribute(file, "screenWindowCenter", "v2f", centre, sizeof centre);
    add_attribute(file, "screenWindowWidth", "float", &one, sizeof one);
    bake_bytes_add_u8(file, 0);
}

bool bake_exr_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err) {
    bake_strips strips;
    if (!bake_strips_pack(&strips, picture, ZIP_ROWS, pack_strip, run, err)) {
        return false;
    }
    add_header(file, picture);
    uint64_t offset = file->size + strips.count * sizeof offset;
    for (size_t i = 0; i < strips.count; i++) {
        bake_bytes_add(file, &offset, sizeof offset);
        offset += 2 * sizeof(uint32_t) + strips.items[i].packed.size;
    }
    for (size_t i = 0; i < strips.count; i++) {
        bake_strip *strip = &strips.items[i];
        bake_bytes_add_u32(file, (uint32_t)strip->first_row);
        bake_bytes_add_u32(file, (uint32_t)strip->packed.size);
        bake_bytes_add(file, strip->packed.data, strip->packed.size);
        bake_bytes_free(&strip->packed);
    }
    bake_strips_free(&strips);
    return true;
}
