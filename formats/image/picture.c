#include "formats/image/picture.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "formats/image/exr.h"
#include "formats/image/png.h"
#include "formats/image/tga.h"
#include "formats/io/file.h"

typedef struct image_format {
    const char *extension;
    /* The first is the default. */
    uint32_t depths[2];
    const char *depths_in_words;
    bool (*encode)(bake_bytes *, const bake_picture *, const bake_run *, bake_error *);
} image_format;

static const image_format formats[] = {
    {".png", {8, 16}, "PNG has 8 or 16", bake_png_encode},
    {".tga", {8, 8}, "TGA has 8", bake_tga_encode},
    {".exr", {16, 32}, "EXR has 16 or 32", bake_exr_encode},
};

static const image_format *format_for(const char *path, uint32_t depth, bake_error *err) {
    for (const image_format *f = formats; f < formats + BAKE_COUNT_OF(formats); f++) {
        if (!bake_has_extension(path, f->extension)) {
            continue;
        }
        if (depth == 0 || depth == f->depths[0] || depth == f->depths[1]) {
            return f;
        }
        bake_error_set(err, BAKE_ERROR_USAGE, "%s: %s bits a channel, not %u", path,
                       f->depths_in_words, depth);
        return NULL;
    }
    bake_error_set(err, BAKE_ERROR_USAGE, "%s: an image's name must end in .png, .tga or .exr",
                   path);
    return NULL;
}

bool bake_picture_check(const char *path, uint32_t depth, bake_error *err) {
    return format_for(path, depth, err) != NULL;
}

bool bake_picture_encode(bake_bytes *file, const bake_picture *picture, const char *path,
                         const bake_run *run, bake_error *err) {
    const image_format *format = format_for(path, picture->depth, err);
    if (!format) {
        return false;
    }
    bake_picture settled = *picture;
    settled.depth = picture->depth ? picture->depth : format->depths[0];
    return (format->encode(file, &settled, run, err) && bake_bytes_check(file, err)) ||
           BAKE_FAIL_IN(err, path);
}

BAKE_VECTORISED static void quantise_words(uint8_t *restrict out, const float *restrict values,
                                           size_t count) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const float above_zero = BAKE_MAX(values[i], 0);
        const int32_t level = (int32_t)(BAKE_MIN(above_zero, 1) * UINT16_MAX + 0.5F);
        out[2 * i] = (uint8_t)(level >> 8);
        out[2 * i + 1] = (uint8_t)level;
    }
}

void bake_picture_quantise(uint8_t *row, const bake_picture *picture, size_t y) {
    const size_t size = picture->depth / 8;
    const size_t step = picture->channel_count * size;
    const size_t width = picture->image->width;
    const size_t source_step = picture->image->channel_count;
    const float top = size == 1 ? UINT8_MAX : UINT16_MAX;
    if (size == 2 && source_step == picture->channel_count &&
        !bake_label_has_direction(&picture->label)) {
        quantise_words(row, bake_texel(picture->image, 0, y), width * source_step);
        return;
    }
    for (uint32_t c = 0; c < picture->channel_count; c++) {
        const bake_packing packing = bake_label_packing(&picture->label, c);
        const float *values = bake_texel(picture->image, 0, y) + c;
        uint8_t *out = row + c * size;
        for (size_t x = 0; x < width; x++) {
            const float packed = values[x * source_step] * packing.scale + packing.bias;
            const float above_zero = BAKE_MAX(packed, 0);
            const int32_t level = (int32_t)(BAKE_MIN(above_zero, 1) * top + 0.5F);
            out[x * step] = (uint8_t)(level >> 8);
            out[x * step + size - 1] = (uint8_t)level;
        }
    }
}
