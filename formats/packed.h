/* Images and cube maps in the texel formats of a GPU, as KTX2 and DDS hold them. */
#ifndef BAKE_FORMATS_PACKED_H
#define BAKE_FORMATS_PACKED_H

#include "formats/table.h"

typedef enum bake_encoding {
    BAKE_RGBA16F,
    BAKE_RGBA32F,
    BAKE_RGB9E5,
    BAKE_ENCODINGS
} bake_encoding;

typedef struct bake_packed_cube {
    /* RGB, each a column of the six faces. */
    const bake_image *levels;
    uint32_t level_count;
    bake_encoding encoding;
    bake_label label;
} bake_packed_cube;

/* Anything larger is stored as this. */
float bake_encoding_max(bake_encoding encoding);

/* The encoding that a container's own code stands for, or BAKE_ENCODINGS. */
bake_encoding bake_encoding_of(uint32_t code, const uint32_t codes[BAKE_ENCODINGS]);

size_t bake_face_bytes(bake_encoding encoding, uint32_t size);

/* Bits in a channel. */
uint32_t bake_encoding_depth(bake_encoding encoding);

/* RGB gets an alpha of 1, and all is unpacked as RGBA. */
void bake_pack_image(bake_bytes *file, const bake_image *image, bake_encoding encoding);
void bake_unpack_image(const bake_image *image, const uint8_t *data, bake_encoding encoding);

void bake_pack_face(bake_bytes *file, const bake_image *level, size_t face, bake_encoding encoding);

typedef struct bake_cube_header {
    uint32_t size, level_count;
    bake_encoding encoding;
} bake_cube_header;

/* For decoders: checks that a file of this size can hold the cube, and makes its RGBA levels. */
bool bake_table_create_cube(bake_table *table, bake_cube_header header, size_t file_size,
                            bake_error *err);

void bake_unpack_face(const bake_image *level, size_t face, const uint8_t *data,
                      bake_encoding encoding);

/* Rounds a colour, which is not negative, to mantissas of so many bits, times 2^(e - bits).
 * Returns e, which is as low as it can be, but at least lowest. */
int bake_share_exponent(uint32_t mantissas[3], const float rgb[3], int bits, int lowest);

#endif
