/* Converts floats to and from the texel formats of a GPU, as KTX2 and DDS hold them. The two
 * containers differ only in their headers and in the order of faces and levels, so they share this
 * code. */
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
    /* The mip levels, largest first. They are RGBA, or RGB, which gets an alpha of 1. Each level of
     * a cube is a column of its six faces. */
    const bake_image *levels;
    uint32_t level_count;
    bake_encoding encoding;
    bake_label label;
    /* 1, or 6 for a cube. */
    uint32_t face_count;
} bake_packed_texture;

/* Returns the largest value that the encoding holds. Any larger one is stored as this. */
float bake_encoding_max(bake_encoding encoding);

/* Returns the encoding that a container's own code stands for, or BAKE_ENCODINGS if none does.
 * `codes` has the container's code for each encoding. */
bake_encoding bake_encoding_of(uint32_t code, const uint32_t codes[BAKE_ENCODINGS]);

/* Returns the size of one texel, with all its channels. */
size_t bake_texel_bytes(bake_encoding encoding);

/* Returns whether the encoding's channels are integers that stand for 0 to 1. */
bool bake_encoding_is_integer(bake_encoding encoding);

/* Returns one face of a level. The result shares the level's texels, and is not to be freed. */
bake_image bake_face_image(const bake_image *level, size_t face, size_t face_count);

/* Appends `image`, which is one of the texture's levels or a face of one, in the texture's
 * encoding. Integers are packed as the texture's label says. */
void bake_pack_image(bake_bytes *file, const bake_image *image, const bake_packed_texture *texture);

/* Fills an RGBA image from as many texels in this encoding. */
void bake_unpack_image(const bake_image *image, const uint8_t *data, bake_encoding encoding);

/* What a container's header says. The height is that of one face. */
typedef struct bake_texture_header {
    uint32_t width, height, face_count, level_count;
    bake_encoding encoding;
} bake_texture_header;

/* Makes a table's zeroed RGBA levels, for a decoder to fill. Fails, before it takes memory, if the
 * header is inconsistent, over the limits, or promises more than `file_size` bytes. */
bool bake_table_create_texture(bake_table *table, bake_texture_header header, size_t file_size,
                               bake_error *err);

/* Rounds a colour, which must not be negative, to three mantissas of `bits` bits, each of which
 * stands for mantissa * 2^(e - bits). Returns e, which is as low as it can be, but at least
 * `lowest`. */
int bake_share_exponent(uint32_t mantissas[3], const float rgb[3], int bits, int lowest);

#endif
