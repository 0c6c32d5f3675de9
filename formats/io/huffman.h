/* Prefix codes as deflate has them (RFC 1951, section 3.2.2). */
#ifndef BAKE_FORMATS_HUFFMAN_H
#define BAKE_FORMATS_HUFFMAN_H

#include <stddef.h>
#include <stdint.h>

enum { BAKE_MAX_SYMBOLS = 286 };

/* With its first bit lowest. A symbol that never occurs has no length. */
typedef struct bake_code {
    uint16_t bits, length;
} bake_code;

/* Gives a complete code, in which at least two symbols have a length. */
void bake_huffman_codes(bake_code *codes, const uint32_t *counts, size_t symbol_count,
                        uint32_t max_length);

#endif
