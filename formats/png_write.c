#include "formats/png.h"

#include "core/maths.h"
#include "formats/strips.h"

#include <zlib.h>

#include <stdlib.h>
#include <string.h>

enum { STRIP_BYTES = 1 << 17, FILTER_PAETH = 4 };

static size_t texel_size(const bake_picture *picture) {
    return picture->channel_count * picture->depth / 8;
}

static size_t row_size(const bake_picture *picture) {
    return picture->image->width * texel_size(picture);
}

/* A texel of zeroes must precede row and above. */
BAKE_VECTORISED static void predict_paeth(uint8_t *restrict out, const uint8_t *restrict row,
                                          const uint8_t *restrict above, size_t size, size_t step) {
    const uint8_t *left = row - step;
    const uint8_t *corner = above - step;
#pragma omp simd
    for (size_t i = 0; i < size; i++) {
        const int a = left[i];
        const int b = above[i];
        const int c = corner[i];
        const int from_a = abs(b - c);
        const int from_b = abs(a - c);
        const int from_c = abs(a + b - 2 * c);
        const int b_or_c = from_b <= from_c ? b : c;
        out[i] = (uint8_t)(row[i] - (from_a <= BAKE_MIN(from_b, from_c) ? a : b_or_c));
    }
}

static void pack_strip(bake_strip *strip) {
    const bake_picture *picture = strip->picture;
    const size_t step = texel_size(picture);
    const size_t size = row_size(picture);
    const size_t filtered_size = strip->row_count * (size + 1);
    uint8_t *filtered = calloc(filtered_size + 2 * (step + size), 1);
    if (!filtered) {
        strip->packed.failed = true;
        return;
    }
    uint8_t *const rows[2] = {filtered + filtered_size + step,
                              filtered + filtered_size + 2 * step + size};
    if (strip->first_row > 0) {
        bake_picture_quantise(rows[1], picture, strip->first_row - 1);
    }
    for (size_t i = 0; i < strip->row_count; i++) {
        bake_picture_quantise(rows[i % 2], picture, strip->first_row + i);
        filtered[i * (size + 1)] = FILTER_PAETH;
        predict_paeth(filtered + i * (size + 1) + 1, rows[i % 2], rows[1 - i % 2], size, step);
    }
    const bool last = strip->first_row + strip->row_count == picture->image->height;
    strip->adler = (uint32_t)adler32_z(1, filtered, filtered_size);
    bake_deflate(&strip->packed, filtered, filtered_size,
                 last ? BAKE_DEFLATE_LAST_PART : BAKE_DEFLATE_PART);
    free(filtered);
}

static void add_big_endian(bake_bytes *file, uint32_t value) {
    bake_bytes_add_u32(file, __builtin_bswap32(value));
}

/* Returns where the chunk starts, for end_chunk. */
static size_t begin_chunk(bake_bytes *file, const char type[4]) {
    bake_bytes_add_u32(file, 0);
    bake_bytes_add(file, type, 4);
    return file->size - 8;
}

static void end_chunk(bake_bytes *file, size_t start) {
    if (!file->failed) {
        const uint32_t length = __builtin_bswap32((uint32_t)(file->size - start - 8));
        memcpy(file->data + start, &length, sizeof length);
        add_big_endian(file, (uint32_t)crc32_z(0, file->data + start + 4, file->size - start - 4));
    }
}

static void add_header(bake_bytes *file, const bake_picture *picture) {
    const uint8_t colour_types[] = {[1] = 0, [3] = 2, [4] = 6};
    const uint8_t layout[5] = {(uint8_t)picture->depth, colour_types[picture->channel_count]};
    bake_bytes_print(file, BAKE_PNG_MAGIC);
    size_t chunk = begin_chunk(file, "IHDR");
    add_big_endian(file, picture->image->width);
    add_big_endian(file, picture->image->height);
    bake_bytes_add(file, layout, sizeof layout);
    end_chunk(file, chunk);
    chunk = begin_chunk(file, "tEXt");
    bake_bytes_print(file, "bake%c%s", 0, picture->label.text);
    end_chunk(file, chunk);
}

/* The strips together are one zlib stream. */
static void add_strips(bake_bytes *file, const bake_strips *strips, size_t filtered_row_size) {
    uLong adler = 1;
    for (size_t i = 0; i < strips->count; i++) {
        const bake_strip *strip = &strips->items[i];
        const size_t chunk = begin_chunk(file, "IDAT");
        if (i == 0) {
            bake_bytes_add(file, "\x78\x01", 2);
        }
        bake_bytes_add(file, strip->packed.data, strip->packed.size);
        adler =
            adler32_combine(adler, strip->adler, (z_off_t)(strip->row_count * filtered_row_size));
        if (i + 1 == strips->count) {
            add_big_endian(file, (uint32_t)adler);
        }
        end_chunk(file, chunk);
    }
}

bool bake_png_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err) {
    const uint32_t rows_per_strip = (uint32_t)BAKE_MAX(STRIP_BYTES / row_size(picture), 16);
    bake_strips strips;
    if (!bake_strips_pack(&strips, picture, rows_per_strip, pack_strip, run, err)) {
        return false;
    }
    add_header(file, picture);
    add_strips(file, &strips, row_size(picture) + 1);
    end_chunk(file, begin_chunk(file, "IEND"));
    bake_strips_free(&strips);
    return true;
}
