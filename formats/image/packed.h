/* Images and cube maps in the texel formats of a GPU, as KTX2 and DDS hold them. */
#ifndef BAKE_FORMATS_PACKED_H
#define BAKE_FORMATS_PACKED_H

#include "formats/io/table.h"

typedef enum bake_encoding {
    BAKE_RGBA16F,
    BAKE_RGBA32F,
    BAKE_RGB9E5,
    /* Integers that stand for 0 to 1. Cubes never have these. */
    BAKE_RGBA8,
    BAKE_RGBA16,
    BAKE_ENCODINGS
} bake_encoding;

typedef struct bake_packed_texture {
    /* RGB, which gets an alpha of 1, or RGBA. A cube's are columns of the six faces. */
    const bake_image *levels;
    uint32_t level_count;
    bake_encoding encoding;
    bake_label label;
    /* 1 or 6. */
    uint32_t face_count;
} bake_packed_texture;

/* Anything larger is stored as this. */
float bake_encoding_max(bake_encoding encoding);

/* The encoding that a container's own code stands for, or BAKE_ENCODINGS. */
bake_encoding bake_encoding_of(uint32_t code, const uint32_t codes[BAKE_ENCODINGS]);

size_t bake_texel_bytes(bake_encoding encoding);
bool bake_encoding_is_integer(bake_encoding encoding);

/* One face of a level, sharing its texels. */
bake_image bake_face_image(const bake_image *level, size_t face, size_t face_count);

/* Of the texture's levels, or a face of one. */
void bake_pack_image(bake_bytes *file, const bake_image *image, const bake_packed_texture *texture);
void bake_unpack_image(const bake_image *image, const uint8_t *data, bake_encoding encoding);

typedef struct bake_texture_header {
    uint32_t width, height, face_count, level_count;
    bake_encoding encoding;
} bake_texture_header;

/* For decoders: checks that a file of this size can hold the texture, and makes its RGBA levels. */
bool bake_table_create_texture(bake_table *table, bake_texture_header header, size_t file_size,
                               bake_error *err);

/* Rounds a colour, which is not negative, to mantissas of so many bits, times 2^(e - bits).
 * Returns e, which is as low as it can be, but at least lowest. */
int bake_share_exponent(uint32_t mantissas[3], const float rgb[3], int bits, int lowest);

#endif
