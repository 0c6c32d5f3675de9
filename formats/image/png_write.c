/* Writes a PNG in strips of rows. Each strip is filtered and deflated alone, on any thread, and
 * ends on a byte boundary, so that the strips join into the one zlib stream that PNG asks for.
 * Their size depends only on the image, so the thread count never changes the bytes. */
#include "formats/image/png.h"

#include "core/maths.h"
#include "formats/image/strips.h"

#include <zlib.h>

#include <stdlib.h>
#include <string.h>

enum { STRIP_BYTES = 1 << 17, FILTER_UP = 2, FILTER_PAETH = 4 };
enum { COLOUR_GREYSCALE = 0, COLOUR_TRUECOLOUR = 2, COLOUR_TRUECOLOUR_WITH_ALPHA = 6 };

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

BAKE_VECTORISED static void predict_up(uint8_t *restrict out, const uint8_t *restrict row,
                                       const uint8_t *restrict above, size_t size) {
#pragma omp simd
    for (size_t i = 0; i < size; i++) {
        out[i] = (uint8_t)(row[i] - above[i]);
    }
}

/* Writes each row as its filter's number and its differences, and returns the bytes written. In
 * `rows` each row has a texel of zeroes before it, and the row above comes before the first. */
static size_t filter_rows(uint8_t *out, const uint8_t *rows, size_t count, uint8_t filter,
                          const bake_picture *picture) {
    const size_t step = texel_size(picture);
    const size_t size = row_size(picture);
    for (size_t i = 0; i < count; i++, rows += step + size, out += size + 1) {
        out[0] = filter;
        if (filter == FILTER_UP) {
            predict_up(out + 1, rows, rows - step - size, size);
        } else {
            predict_paeth(out + 1, rows, rows - step - size, size, step);
        }
    }
    return count * (size + 1);
}

/* Compresses a few of the strip's rows with both filters, and returns the better. Paeth's
 * differences are the smaller, but those of Up repeat more. */
static uint8_t choose_filter(bake_strip *strip, uint8_t *scratch, const uint8_t *rows) {
    const size_t count = (strip->row_count + 31) / 32;
    const uint8_t *last =
        rows + (strip->row_count - count) * (texel_size(strip->picture) + row_size(strip->picture));
    size_t sizes[2];
    for (size_t i = 0; i < 2; i++) {
        bake_deflate(
            &strip->packed, scratch,
            filter_rows(scratch, last, count, i ? FILTER_UP : FILTER_PAETH, strip->picture),
            BAKE_DEFLATE_PART);
        sizes[i] = strip->packed.size;
        bake_bytes_cut(&strip->packed, 0);
    }
    return sizes[1] < sizes[0] ? FILTER_UP : FILTER_PAETH;
}

static void pack_strip(bake_strip *strip) {
    const bake_picture *picture = strip->picture;
    const size_t stride = texel_size(picture) + row_size(picture);
    uint8_t *filtered = calloc(2 * strip->row_count + 1, stride);
    if (!filtered) {
        strip->packed.failed = true;
        return;
    }
    uint8_t *rows = filtered + (strip->row_count + 1) * stride + texel_size(picture);
    for (size_t i = strip->first_row == 0; i <= strip->row_count; i++) {
        bake_picture_quantise(rows - stride + i * stride, picture, strip->first_row + i - 1);
    }
    const size_t size = filter_rows(filtered, rows, strip->row_count,
                                    choose_filter(strip, filtered, rows), picture);
    const bool last = strip->first_row + strip->row_count == picture->image->height;
    strip->adler = (uint32_t)adler32_z(1, filtered, size);
    bake_deflate(&strip->packed, filtered, size, last ? BAKE_DEFLATE_LAST_PART : BAKE_DEFLATE_PART);
    strip->crc = (uint32_t)crc32_z(crc32_z(0, (const uint8_t *)"IDAT", 4), strip->packed.data,
                                   strip->packed.size);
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
    const uint8_t colour_types[] = {
        [1] = COLOUR_GREYSCALE, [3] = COLOUR_TRUECOLOUR, [4] = COLOUR_TRUECOLOUR_WITH_ALPHA};
    /* The methods of compression, filtering and interlacing follow, and are all 0. */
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

static void add_data(bake_bytes *file, const void *data, size_t size) {
    const size_t chunk = begin_chunk(file, "IDAT");
    bake_bytes_add(file, data, size);
    end_chunk(file, chunk);
}

/* Appends the zlib stream as IDAT chunks: its header, each strip, and the Adler-32 of them all. */
static void add_strips(bake_bytes *file, const bake_strips *strips, size_t filtered_row_size) {
    uLong adler = 1;
    add_data(file, BAKE_ZLIB_HEADER, 2);
    for (bake_strip *strip = strips->items; strip < strips->items + strips->count; strip++) {
        add_big_endian(file, (uint32_t)strip->packed.size);
        bake_bytes_add(file, "IDAT", 4);
        bake_bytes_add(file, strip->packed.data, strip->packed.size);
        add_big_endian(file, strip->crc);
        bake_bytes_free(&strip->packed);
        adler =
            adler32_combine(adler, strip->adler, (z_off_t)(strip->row_count * filtered_row_size));
    }
    add_data(file, &(uint32_t){__builtin_bswap32((uint32_t)adler)}, 4);
}

bool bake_png_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err) {
    const uint32_t rows_per_strip = (uint32_t)BAKE_MAX(STRIP_BYTES / row_size(picture), 32);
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
