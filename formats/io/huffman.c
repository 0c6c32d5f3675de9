#include "formats/io/huffman.h"

#include "core/maths.h"

#include <stdlib.h>

/* Sets each code's length, with no count taken as below `least`, and returns the longest. A leaf is
 * its count, above 16 bits for its symbol. Leaves and the nodes made of them are each in order, so
 * the two lightest are always at the front of one or the other. */
static uint32_t find_lengths(bake_code *codes, const uint64_t *leaves, size_t count,
                             uint64_t least) {
    uint64_t weights[2 * BAKE_MAX_SYMBOLS] = {0};
    uint16_t parents[2 * BAKE_MAX_SYMBOLS] = {0};
    uint16_t depths[2 * BAKE_MAX_SYMBOLS] = {0};
    for (size_t i = 0; i < count; i++) {
        weights[i] = BAKE_MAX(leaves[i] >> 16, least);
    }
    size_t leaf = 0;
    size_t node = count;
    for (size_t made = count; made + 1 < 2 * count; made++) {
        for (int child = 0; child < 2; child++) {
            const bool takes_leaf =
                leaf < count && (node == made || weights[leaf] <= weights[node]);
            const size_t taken = takes_leaf ? leaf++ : node++;
            weights[made] += weights[taken];
            parents[taken] = (uint16_t)made;
        }
    }
    uint32_t longest = 0;
    for (size_t i = 2 * count - 2; i-- > 0;) {
        depths[i] = (uint16_t)(depths[parents[i]] + 1);
        longest = BAKE_MAX(longest, depths[i]);
        if (i < count) {
            codes[leaves[i] & 0xFFFF].length = depths[i];
        }
    }
    return longest;
}

void bake_huffman_codes(bake_code *codes, const uint32_t *counts, size_t symbol_count,
                        uint32_t max_length) {
    uint64_t leaves[BAKE_MAX_SYMBOLS];
    size_t count = 0;
    for (size_t symbol = 0; symbol < symbol_count; symbol++) {
        codes[symbol] = (bake_code){0};
        if (counts[symbol] || count + symbol_count - symbol <= 2) {
            leaves[count++] = (uint64_t)counts[symbol] << 16 | symbol;
        }
    }
    qsort(leaves, count, sizeof *leaves, bake_compare_u64);
    /* Counting the rarest symbols as less rare makes the tree shallower. */
    for (uint64_t least = 1; find_lengths(codes, leaves, count, least) > max_length;) {
        least *= 2;
    }
    uint32_t next[17] = {0};
    for (size_t symbol = 0; symbol < symbol_count; symbol++) {
        next[codes[symbol].length + 1] += codes[symbol].length > 0;
    }
    for (size_t length = 2; length <= max_length; length++) {
        next[length] = 2 * (next[length - 1] + next[length]);
    }
    for (bake_code *code = codes; code < codes + symbol_count; code++) {
        const uint32_t value = next[code->length]++;
        for (uint32_t bit = 0; bit < code->length; bit++) {
            code->bits = (uint16_t)((uint32_t)code->bits << 1 | (value >> bit & 1));
        }
    }
}
