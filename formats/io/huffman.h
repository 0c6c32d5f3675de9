/* Builds canonical Huffman codes of limited length, as deflate has them (RFC 1951, section 3.2.2).
 * Where a code comes out too long, the rarest symbols are counted as less rare and the tree is
 * built again, which is simpler than package-merge. */
#ifndef BAKE_FORMATS_HUFFMAN_H
#define BAKE_FORMATS_HUFFMAN_H

#include <stddef.h>
#include <stdint.h>

/* The size of deflate's largest alphabet, that of literals and lengths. */
enum { BAKE_MAX_SYMBOLS = 286 };

/* A symbol's code, with its first bit lowest. A symbol that has no code has a length of 0. */
typedef struct bake_code {
    uint16_t bits, length;
} bake_code;

/* Fills one code for each symbol, from how often each occurs. No code is longer than `max_length`
 * bits. The set is complete, so at least two symbols get a code even if fewer occur. */
void bake_huffman_codes(bake_code *codes, const uint32_t *counts, size_t symbol_count,
                        uint32_t max_length);

#endif
