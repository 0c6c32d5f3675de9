/* Deflate (RFC 1951) for predicted, that is differenced, image data. zlib is several times slower
 * at this size, and libdeflate cannot make parts that join into the one stream that a PNG needs. */
#ifndef BAKE_FORMATS_DEFLATE_H
#define BAKE_FORMATS_DEFLATE_H

#include "formats/io/bytes.h"

typedef enum bake_deflate_mode {
    BAKE_DEFLATE_ZLIB_STREAM,
    /* Bare blocks that more may follow, and the ones that end such a run. */
    BAKE_DEFLATE_PART,
    BAKE_DEFLATE_LAST_PART,
} bake_deflate_mode;

/* Appends the compressed data, which must be under 4 GB. */
void bake_deflate(bake_bytes *out, const uint8_t *data, size_t size, bake_deflate_mode mode);

#endif
