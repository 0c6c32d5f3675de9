#include "formats/packed.h"

#include "core/error.h"
#include "core/image.h"
#include "cube/filter.h"
#include "formats/half.h"

#include <float.h>
#include <string.h>

/* RGB9E5 as in EXT_texture_shared_exponent. */
enum { SHARED_BITS = 9, SHARED_BIAS = 15 };

static const struct {
    uint32_t bytes, depth;
    float max;
} encodings[BAKE_ENCODINGS] = {{8, 16, BAKE_HALF_MAX}, {16, 32, FLT_MAX}, {4, SHARED_BITS, 65408}};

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

size_t bake_face_bytes(bake_encoding encoding, uint32_t size) {
    return (size_t)size * size * encodings[encoding].bytes;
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

void bake_pack_image(bake_bytes *file, const bake_image *image, bake_encoding encoding) {
    const size_t count = (size_t)image->width * image->height;
    const float *rgb = image->texels;
    uint8_t *out = bake_bytes_extend(file, count * encodings[encoding].bytes);
    for (size_t i = 0; out && i < count; i++, rgb += image->channel_count) {
        const float alpha = image->channel_count > 3 ? rgb[3] : 1;
        if (encoding == BAKE_RGBA16F) {
            memcpy(out + 8 * i,
                   (const uint16_t[]){bake_to_half(rgb[0]), bake_to_half(rgb[1]),
                                      bake_to_half(rgb[2]), bake_to_half(alpha)},
                   8);
        } else if (encoding == BAKE_RGBA32F) {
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
        } else {
            memcpy(&bits, data + i / 4 * 4, 4);
            const uint32_t mantissa = bits >> i % 4 * SHARED_BITS & ((1U << SHARED_BITS) - 1);
            out[i] = i % 4 == 3 ? 1
                                : ldexpf((float)mantissa, (int)(bits >> 3 * SHARED_BITS) -
                                                              SHARED_BIAS - SHARED_BITS);
        }
    }
}

uint32_t bake_encoding_depth(bake_encoding encoding) {
    return encodings[encoding].depth;
}

static bake_image face_of(const bake_image *level, size_t face) {
    return (bake_image){level->width, level->width, level->channel_count,
                        bake_texel(level, 0, face * level->width)};
}

void bake_pack_face(bake_bytes *file, const bake_image *level, size_t face,
                    bake_encoding encoding) {
    const bake_image image = face_of(level, face);
    bake_pack_image(file, &image, encoding);
}

void bake_unpack_face(const bake_image *level, size_t face, const uint8_t *data,
                      bake_encoding encoding) {
    const bake_image image = face_of(level, face);
    bake_unpack_image(&image, data, encoding);
}

bool bake_table_create_cube(bake_table *table, bake_cube_header header, size_t file_size,
                            bake_error *err) {
    if (header.size > BAKE_MAX_SKY_SIZE ||
        header.level_count > bake_full_level_count(header.size)) {
        return BAKE_FAIL(err,
                         "a cube of size %u with %u levels; the limit is %d, with levels down to 1",
                         header.size, header.level_count, BAKE_MAX_SKY_SIZE);
    }
    if (6 * bake_face_bytes(header.encoding, header.size) > file_size) {
        return BAKE_FAIL(err, "damaged %s: the file is cut short", table->format);
    }
    table->is_cube = true;
    bool ok = bake_table_create(table, header.size, 6 * header.size, 4,
                                encodings[header.encoding].depth, err);
    for (uint32_t i = 1; ok && i < header.level_count; i++) {
        ok = bake_image_create(&table->mips[table->mip_count++], header.size >> i,
                               6 * (header.size >> i), 4, err);
    }
    return ok;
}
