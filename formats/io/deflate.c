#include "formats/io/deflate.h"

#include "core/maths.h"
#include "formats/io/huffman.h"

#include <zlib.h>

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK = 1 << 16,
    WINDOW = 1 << 15,
    HASH_BITS = 14,
    /* Shorter repeats seldom pay, and seeking them costs much. */
    MIN_MATCH = 6,
    /* About what a match costs, besides its distance's extra bits. */
    MATCH_BITS = 10,
    MAX_MATCH = 258,
    END_OF_BLOCK = 256,
    DISTANCES = 30,
    LENGTH_CODES = 19,
    /* The header's symbols for 3 to 10 zeroes, and for 11 to 138. */
    FEW_ZEROES = 17,
    MANY_ZEROES = 18,
    /* The BTYPE of a block with its own Huffman codes. */
    DYNAMIC_BLOCK = 2,
    /* The longest Huffman code, in bits. Deflate allows 15, but four of 14 fit between two
     * flushes. */
    MAX_LENGTH = 14
};

typedef struct match {
    uint32_t start;
    uint16_t length, distance;
} match;

typedef struct deflater {
    const uint8_t *data;
    /* Where each hash was last seen, in the low 16 bits. */
    uint16_t seen[1 << HASH_BITS];
    /* For each place in the window, where its hash was seen before. */
    uint16_t before[WINDOW];
    match matches[BLOCK / MIN_MATCH + 1];
    size_t match_count;
    uint32_t counts[BAKE_MAX_SYMBOLS + DISTANCES];
    bake_code codes[BAKE_MAX_SYMBOLS + DISTANCES];
} deflater;

typedef struct bit_writer {
    uint8_t *at;
    uint64_t bits;
    uint32_t count;
} bit_writer;

BAKE_INLINE void put(bit_writer *w, uint32_t bits, uint32_t length) {
    w->bits |= (uint64_t)bits << w->count;
    w->count += length;
}

BAKE_INLINE void put_code(bit_writer *w, bake_code code) {
    put(w, code.bits, code.length);
}

/* Stores the writer's whole bytes, which leaves it room for 56 bits. */
BAKE_INLINE void flush(bit_writer *w) {
    memcpy(w->at, &w->bits, sizeof w->bits);
    w->at += w->count / 8;
    w->bits >>= w->count & 56;
    w->count &= 7;
}

BAKE_INLINE uint64_t load(const uint8_t *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return word;
}

/* A symbol, and how many extra bits of the value follow it. */
typedef struct coded {
    uint32_t symbol, extra_length;
} coded;

/* Codes a value as deflate does lengths and distances: each octave of values has 2^steps
 * symbols. */
BAKE_INLINE coded in_octaves(uint32_t value, uint32_t steps) {
    const uint32_t extra = 31 - (uint32_t)__builtin_clz(value | 1U << steps) - steps;
    return (coded){(extra << steps) + (value >> extra), extra};
}

BAKE_INLINE coded code_length(uint32_t length) {
    const coded c = length == MAX_MATCH ? (coded){28, 0} : in_octaves(length - 3, 2);
    return (coded){END_OF_BLOCK + 1 + c.symbol, c.extra_length};
}

BAKE_INLINE coded code_distance(uint32_t distance) {
    const coded c = in_octaves(distance - 1, 1);
    return (coded){BAKE_MAX_SYMBOLS + c.symbol, c.extra_length};
}

BAKE_INLINE size_t common_length(const uint8_t *a, const uint8_t *b, size_t most) {
    size_t length = 0;
    for (; length + 8 <= most; length += 8) {
        const uint64_t difference = load(a + length) ^ load(b + length);
        if (difference) {
            return length + (size_t)__builtin_ctzll(difference) / 8;
        }
    }
    while (length < most && a[length] == b[length]) {
        length++;
    }
    return length;
}

/* Estimates what each byte costs as a literal, in quarter bits, from a sample of the block. */
static void price_literals(uint8_t prices[256], const uint8_t *data, size_t size) {
    uint32_t counts[256] = {0};
    size_t total = 1;
    for (size_t i = 0; i < size; i += 17, total++) {
        counts[data[i]]++;
    }
    for (size_t value = 0; value < 256; value++) {
        const uint64_t odds = BAKE_MAX(16 * total / (counts[value] + 1), 32);
        prices[value] = (uint8_t)(in_octaves((uint32_t)odds, 2).symbol - 12);
    }
}

/* Records the hash of the bytes at `at`, and returns where that hash was last seen. */
BAKE_INLINE uint16_t remember(deflater *d, size_t at) {
    const uint64_t key = load(d->data + at) << (64 - 8 * MIN_MATCH);
    uint16_t *seen = &d->seen[key * 0x9E3779B97F4A7C15U >> (64 - HASH_BITS)];
    const uint16_t last = *seen;
    *seen = (uint16_t)at;
    d->before[at % WINDOW] = last;
    return last;
}

/* Returns the longest match among the latest few places with this hash. A match may start before
 * `at`, as far back as `loose`, the first byte that no earlier match covers. */
BAKE_INLINE match best_match(const deflater *d, size_t at, size_t distance, size_t loose,
                             size_t end) {
    const uint8_t *data = d->data;
    match best = {0};
    for (size_t tried = 0, tries = 2; tried < tries && distance - 1 < WINDOW; tried++) {
        size_t length =
            common_length(data + at, data + at - distance, BAKE_MIN(end - at, MAX_MATCH));
        size_t start = at;
        for (; start > loose && start > distance && length < MAX_MATCH &&
               data[start - 1] == data[start - 1 - distance];
             start--) {
            length++;
        }
        if (length > best.length) {
            best = (match){(uint32_t)start, (uint16_t)length, (uint16_t)distance};
            /* Where matches are long they are few, and there is time to try more. */
            tries = length == MAX_MATCH ? 0 : BAKE_MAX(length / 4, 2);
        }
        const size_t further = (uint16_t)(at - d->before[(at - distance) % WINDOW]);
        distance = further > distance ? further : 0;
    }
    return best;
}

/* Returns whether a match takes fewer bits than its bytes would as literals. */
static bool pays(match m, const uint8_t *data, const uint8_t prices[256]) {
    size_t price = 0;
    for (size_t i = 0; i < MIN_MATCH; i++) {
        price += prices[data[m.start + i]];
    }
    return price * m.length >=
           (code_distance(m.distance).extra_length + (size_t)MATCH_BITS) * 4 * MIN_MATCH;
}

/* Lists a block's matches greedily, and ends the list with an empty one. The search strides on
 * where it finds nothing, since a match reaches back over what was skipped. */
static void find_matches(deflater *d, size_t start, size_t end) {
    const uint8_t *data = d->data;
    uint8_t prices[256];
    price_literals(prices, data + start, end - start);
    d->match_count = 0;
    for (size_t at = start, loose = start; at + 8 <= end;) {
        const size_t distance = (uint16_t)(at - remember(d, at));
        const bool is_alike =
            (load(data + at) ^ load(data + at - distance)) << (64 - 8 * MIN_MATCH) == 0;
        const match m = is_alike ? best_match(d, at, distance, loose, end) : (match){0};
        if (m.length < MIN_MATCH || !pays(m, data, prices)) {
            at += BAKE_MIN(1 + (at - loose) / 16, 8);
            continue;
        }
        d->matches[d->match_count++] = m;
        loose = m.start + m.length;
        for (at++; at < loose && at + 8 <= end; at++) {
            (void)remember(d, at);
        }
    }
    d->matches[d->match_count] = (match){(uint32_t)end};
}

static void count_symbols(deflater *d, size_t at) {
    /* Several tallies, so that like bytes do not wait for one another. */
    uint32_t literals[4][256] = {{0}};
    memset(d->counts, 0, sizeof d->counts);
    for (const match *m = d->matches; m <= d->matches + d->match_count; m++) {
        for (; at < m->start; at++) {
            literals[at % 4][d->data[at]]++;
        }
        if (m->length) {
            d->counts[code_length(m->length).symbol]++;
            d->counts[code_distance(m->distance).symbol]++;
        }
        at += m->length;
    }
    for (size_t i = 0; i < 256; i++) {
        d->counts[i] = literals[0][i] + literals[1][i] + literals[2][i] + literals[3][i];
    }
    d->counts[END_OF_BLOCK] = 1;
}

/* Writes a dynamic block's header (section 3.2.7): the lengths of all the codes, with runs of
 * zeroes shortened, in a code of their own. */
static void put_header(bit_writer *w, const bake_code *codes, bool is_last) {
    enum { ALL = BAKE_MAX_SYMBOLS + DISTANCES };
    uint8_t symbols[ALL][2];
    uint32_t counts[LENGTH_CODES] = {0};
    size_t count = 0;
    for (size_t i = 0; i < ALL; count++) {
        size_t zeros = 0;
        while (i + zeros < ALL && zeros < 138 && codes[i + zeros].length == 0) {
            zeros++;
        }
        const uint16_t repeat = zeros > 10 ? MANY_ZEROES : FEW_ZEROES;
        symbols[count][0] = (uint8_t)(zeros < 3 ? codes[i].length : repeat);
        symbols[count][1] = (uint8_t)(zeros - (zeros > 10 ? 11 : 3));
        counts[symbols[count][0]]++;
        i += zeros < 3 ? 1 : zeros;
    }
    bake_code own[LENGTH_CODES];
    bake_huffman_codes(own, counts, LENGTH_CODES, 7);
    put(w, (uint32_t)DYNAMIC_BLOCK << 1 | is_last, 3);
    put(w, (BAKE_MAX_SYMBOLS - 257) | (DISTANCES - 1) << 5 | (LENGTH_CODES - 4) << 10, 14);
    const uint8_t order[LENGTH_CODES] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                         11, 4,  12, 3, 13, 2, 14, 1, 15};
    for (size_t i = 0; i < LENGTH_CODES; i++) {
        put(w, own[order[i]].length, 3);
        flush(w);
    }
    for (size_t i = 0; i < count; i++) {
        put_code(w, own[symbols[i][0]]);
        if (symbols[i][0] >= FEW_ZEROES) {
            put(w, symbols[i][1], symbols[i][0] == FEW_ZEROES ? 3 : 7);
        }
        flush(w);
    }
}

BAKE_INLINE void put_coded(bit_writer *w, const bake_code *codes, coded c, uint32_t value) {
    put_code(w, codes[c.symbol]);
    put(w, value & ((1U << c.extra_length) - 1), c.extra_length);
}

BAKE_VECTORISED static void put_deflate_symbols(bit_writer *writer, const deflater *d, size_t at) {
    bit_writer w = *writer;
    const uint8_t *data = d->data;
    for (const match *next = d->matches; next <= d->matches + d->match_count; next++) {
        const match m = *next;
        for (; at + 4 <= m.start; at += 4) {
            put_code(&w, d->codes[data[at]]);
            put_code(&w, d->codes[data[at + 1]]);
            put_code(&w, d->codes[data[at + 2]]);
            put_code(&w, d->codes[data[at + 3]]);
            flush(&w);
        }
        for (; at < m.start; at++) {
            put_code(&w, d->codes[data[at]]);
        }
        flush(&w);
        if (m.length) {
            put_coded(&w, d->codes, code_length(m.length), m.length - 3U);
            put_coded(&w, d->codes, code_distance(m.distance), m.distance - 1U);
            flush(&w);
        }
        at += m.length;
    }
    put_code(&w, d->codes[END_OF_BLOCK]);
    flush(&w);
    *writer = w;
}

/* Compresses the bytes from `start` to `end` as one block. Bits that do not fill a byte stay in the
 * writer. */
static void add_block(bake_bytes *out, bit_writer *w, deflater *d, size_t start, size_t end,
                      bool is_last) {
    find_matches(d, start, end);
    count_symbols(d, start);
    bake_huffman_codes(d->codes, d->counts, BAKE_MAX_SYMBOLS, MAX_LENGTH);
    bake_huffman_codes(d->codes + BAKE_MAX_SYMBOLS, d->counts + BAKE_MAX_SYMBOLS, DISTANCES,
                       MAX_LENGTH);
    w->at = bake_bytes_extend(out, 2 * (end - start) + 512);
    if (w->at) {
        put_header(w, d->codes, is_last);
        put_deflate_symbols(w, d, start);
        bake_bytes_cut(out, (size_t)(w->at - out->data));
    }
}

void bake_deflate(bake_bytes *out, const uint8_t *data, size_t size, bake_deflate_mode mode) {
    deflater *d = calloc(1, sizeof *d);
    if (!d) {
        out->failed = true;
        return;
    }
    d->data = data;
    bit_writer w = {0};
    bake_bytes_add(out, BAKE_ZLIB_HEADER, mode == BAKE_DEFLATE_ZLIB_STREAM ? 2 : 0);
    for (size_t start = 0; start == 0 || start < size; start += BLOCK) {
        const size_t end = BAKE_MIN(start + BLOCK, size);
        add_block(out, &w, d, start, end, end == size && mode != BAKE_DEFLATE_PART);
    }
    free(d);
    /* An empty stored block brings a part to the end of a byte. */
    bake_bytes_add(out, &w.bits, bake_ceil_div(w.count + (mode == BAKE_DEFLATE_PART ? 3 : 0), 8));
    bake_bytes_add(out, "\0\0\xFF\xFF", mode == BAKE_DEFLATE_PART ? 4 : 0);
    if (mode == BAKE_DEFLATE_ZLIB_STREAM) {
        bake_bytes_add_u32(out, __builtin_bswap32((uint32_t)adler32_z(1, data, size)));
    }
}
