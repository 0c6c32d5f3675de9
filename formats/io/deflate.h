/* Deflate (RFC 1951) for image data that has been predicted, that is, turned into differences. It
 * matches greedily and only long repeats, and gives each 64 kB block its own Huffman codes. zlib is
 * several times slower at this size of output, and libdeflate cannot make parts that join into the
 * one stream that a PNG needs. */
#ifndef BAKE_FORMATS_DEFLATE_H
#define BAKE_FORMATS_DEFLATE_H

#include "formats/io/bytes.h"

/* RFC 1950's CMF and FLG: deflate with a 32 kB window, at the fastest level. */
#define BAKE_ZLIB_HEADER "\x78\x01"

typedef enum bake_deflate_mode {
    /* A whole zlib stream (RFC 1950), with its header and checksum. */
    BAKE_DEFLATE_ZLIB_STREAM,
    /* Bare blocks that end on a byte boundary, so that another part can follow. */
    BAKE_DEFLATE_PART,
    /* Bare blocks that end a run of parts. */
    BAKE_DEFLATE_LAST_PART,
} bake_deflate_mode;

/* Compresses `data`, which must be under 4 GB, and appends it to `out`. A lack of memory sets
 * out->failed. */
void bake_deflate(bake_bytes *out, const uint8_t *data, size_t size, bake_deflate_mode mode);

#endif
