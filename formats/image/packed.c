#include "formats/image/packed.h"

#include "core/error.h"
#include "core/image.h"
#include "cube/filter.h"
#include "formats/io/half.h"

#include <float.h>
#include <string.h>

/* RGB9E5 as in EXT_texture_shared_exponent. */
enum { SHARED_BITS = 9, SHARED_BIAS = 15, SHARED_MAX = 65408 };

static const struct {
    /* Bytes in a texel, and bits in a channel. */
    uint32_t bytes, depth;
    float max;
} encodings[BAKE_ENCODINGS] = {
    [BAKE_RGBA16F] = {8, 16, BAKE_HALF_MAX},
    [BAKE_RGBA32F] = {16, 32, FLT_MAX},
    [BAKE_RGB9E5] = {4, SHARED_BITS, SHARED_MAX},
    [BAKE_RGBA8] = {4, 8, 1},
    [BAKE_RGBA16] = {8, 16, 1},
};

float bake_encoding_max(bake_encoding encoding) {
    return encodings[encoding].max;
}

bake_encoding bake_encoding_of(uint32_t code, const uint32_t codes[BAKE_ENCODINGS]) {
    bake_encoding encoding = BAKE_RGBA16F;
    while (encoding < BAKE_ENCODINGS && codes[encoding] != code) {
        encoding++;
    }
    return encoding;
}

size_t bake_texel_bytes(bake_encoding encoding) {
    return encodings[encoding].bytes;
}

bool bake_encoding_is_integer(bake_encoding encoding) {
    return encoding >= BAKE_RGBA8;
}

int bake_share_exponent(uint32_t mantissas[3], const float rgb[3], int bits, int lowest) {
    const double largest = fmax((double)fmaxf(rgb[0], fmaxf(rgb[1], rgb[2])), ldexp(0.5, lowest));
    int exponent = 0;
    /* The largest mantissa may round up to the next power of two. */
    if (frexp(largest, &exponent) >= 1 - ldexp(0.5, -bits)) {
        exponent++;
    }
    const double scale = ldexp(1, bits - exponent);
    for (size_t c = 0; c < 3; c++) {
        mantissas[c] = (uint32_t)((double)rgb[c] * scale + 0.5);
    }
    return exponent;
}

static uint32_t to_shared(const float *rgb) {
    const float max = encodings[BAKE_RGB9E5].max;
    uint32_t m[3];
    const int exponent = bake_share_exponent(
        m, (const float[]){fminf(rgb[0], max), fminf(rgb[1], max), fminf(rgb[2], max)}, SHARED_BITS,
        -SHARED_BIAS);
    return m[0] | m[1] << SHARED_BITS | m[2] << 2 * SHARED_BITS |
           (uint32_t)(exponent + SHARED_BIAS) << 3 * SHARED_BITS;
}

static void pack_integers(uint8_t *out, const bake_image *image, const bake_packed_texture *t) {
    const size_t size = encodings[t->encoding].depth / 8;
    const float top = size == 1 ? UINT8_MAX : UINT16_MAX;
    const bake_packing packings[2] = {bake_label_packing(&t->label, 0),
                                      bake_label_packing(&t->label, 3)};
    for (size_t i = 0; i < 4 * (size_t)image->width * image->height; i++) {
        const bake_packing packing = packings[i % 4 == 3];
        const float value = i % 4 < image->channel_count
                                ? bake_texel(image, i / 4, 0)[i % 4] * packing.scale + packing.bias
                                : 1;
        const uint32_t level = (uint32_t)(BAKE_MIN(BAKE_MAX(value, 0), 1) * top + 0.5F);
        out[i * size + size - 1] = (uint8_t)(level >> 8);
        out[i * size] = (uint8_t)level;
    }
}

/* Converts a stretch at a time in a loop that vectorises, and then adds any missing alpha. */
BAKE_VECTORISED static void pack_halves(uint8_t *out, const bake_image *image) {
    enum { STRETCH = 256 };
    const size_t count = (size_t)image->width * image->height;
    const size_t channels = image->channel_count;
    const uint16_t opaque = bake_to_half(1);
    uint16_t halves[4 * STRETCH] = {0};
    for (size_t first = 0; first < count; first += STRETCH) {
        const size_t length = BAKE_MIN(count - first, STRETCH);
        const float *values = image->texels + first * channels;
#pragma omp simd
        for (size_t i = 0; i < length * channels; i++) {
            halves[i] = bake_to_half(values[i]);
        }
        for (size_t i = 0; i < length; i++, out += 8) {
            memcpy(out, halves + i * channels, 8);
            if (channels == 3) {
                memcpy(out + 6, &opaque, 2);
            }
        }
    }
}

void bake_pack_image(bake_bytes *file, const bake_image *image,
                     const bake_packed_texture *texture) {
    const bake_encoding encoding = texture->encoding;
    const size_t count = (size_t)image->width * image->height;
    const float *rgb = image->texels;
    uint8_t *out = bake_bytes_extend(file, count * encodings[encoding].bytes);
    if (out && bake_encoding_is_integer(encoding)) {
        pack_integers(out, image, texture);
        return;
    }
    if (out && encoding == BAKE_RGBA16F) {
        pack_halves(out, image);
        return;
    }
    for (size_t i = 0; out && i < count; i++, rgb += image->channel_count) {
        const float alpha = image->channel_count > 3 ? rgb[3] : 1;
        if (encoding == BAKE_RGBA32F) {
            memcpy(out + 16 * i, (const float[]){rgb[0], rgb[1], rgb[2], alpha}, 16);
        } else {
            memcpy(out + 4 * i, &(uint32_t){to_shared(rgb)}, 4);
        }
    }
}

void bake_unpack_image(const bake_image *image, const uint8_t *data, bake_encoding encoding) {
    const size_t count = (size_t)image->width * image->height;
    float *out = image->texels;
    if (encoding == BAKE_RGBA32F) {
        memcpy(out, data, 16 * count);
        return;
    }
    for (size_t i = 0; i < 4 * count; i++) {
        uint32_t bits = 0;
        if (encoding == BAKE_RGBA16F) {
            memcpy(&bits, data + 2 * i, 2);
            out[i] = bake_from_half((uint16_t)bits);
        } else if (encoding == BAKE_RGBA8) {
            out[i] = (float)data[i] / UINT8_MAX;
        } else if (encoding == BAKE_RGBA16) {
            out[i] = (float)(data[2 * i] | data[2 * i + 1] << 8) / UINT16_MAX;
        } else {
            memcpy(&bits, data + i / 4 * 4, 4);
            const uint32_t mantissa = bits >> i % 4 * SHARED_BITS & ((1U << SHARED_BITS) - 1);
            out[i] = i % 4 == 3 ? 1
                                : ldexpf((float)mantissa, (int)(bits >> 3 * SHARED_BITS) -
                                                              SHARED_BIAS - SHARED_BITS);
        }
    }
}

bake_image bake_face_image(const bake_image *level, size_t face, size_t face_count) {
    const uint32_t height = level->height / (uint32_t)face_count;
    return (bake_image){level->width, height, level->channel_count,
                        bake_texel(level, 0, face * height)};
}

bool bake_table_create_texture(bake_table *table, bake_texture_header header, size_t file_size,
                               bake_error *err) {
    const bake_texture_header *h = &header;
    table->is_cube = h->face_count == 6;
    table->is_integer = bake_encoding_is_integer(h->encoding);
    if (h->face_count != 1 && !(table->is_cube && h->width == h->height && !table->is_integer)) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "this %s is neither one image nor one cube map of floats", table->format);
    }
    const uint32_t limit = table->is_cube ? BAKE_MAX_SKY_SIZE : BAKE_MAX_IMAGE_SIZE;
    const uint32_t side = BAKE_MAX(h->width, h->height);
    if (side > limit || h->level_count > bake_full_level_count(side)) {
        bake_error_set(err, side > limit ? BAKE_ERROR_OVER_LIMIT : BAKE_ERROR_DAMAGED,
                       "a size of %u with %u levels; the limit is %u, with levels down to 1", side,
                       h->level_count, limit);
        return false;
    }
    if (bake_texel_bytes(h->encoding) * h->face_count * h->width * h->height > file_size) {
        return BAKE_FAIL(err, DAMAGED, "damaged %s: the file is cut short", table->format);
    }
    bool ok = bake_table_create(table, h->width, h->face_count * h->height, 4,
                                encodings[h->encoding].depth, err);
    for (uint32_t i = 1; ok && i < h->level_count; i++) {
        ok = bake_image_create(&table->mips[table->mip_count++], BAKE_MAX(h->width >> i, 1),
                               h->face_count * BAKE_MAX(h->height >> i, 1), 4, err);
    }
    return ok;
}
