/* Writes Radiance HDR from the top row down. Each row is stored as four planes, R, G, B and the
 * exponent, and each plane as runs and literal stretches. */
#include "formats/image/hdr.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "formats/image/packed.h"

#include <stdlib.h>

/* A count byte above RUN_FLAG starts a run. Only rows of these widths may have runs. */
enum { MIN_RUN = 4, MAX_RUN = 127, RUN_FLAG = 128, MIN_RUN_WIDTH = 8, MAX_RUN_WIDTH = 0x7FFF };
enum { MANTISSA_BITS = 8, EXPONENT_BIAS = 128, LOWEST_EXPONENT = -100 };

/* A mantissa of 255 with the greatest exponent. */
#define MAX_VALUE 0x1.FEp126F

/* Rounds a colour to three mantissas and their exponent. A negative value or NaN becomes 0. */
static void to_rgbe(uint8_t rgbe[4], const float *colour) {
    float rgb[3];
    for (size_t c = 0; c < 3; c++) {
        rgb[c] = colour[c] > 0 ? BAKE_MIN(colour[c], MAX_VALUE) : 0;
    }
    uint32_t mantissas[3];
    const int exponent = bake_share_exponent(mantissas, rgb, MANTISSA_BITS, LOWEST_EXPONENT);
    /* Black is all zeroes. So is what is too dark to fill a mantissa, which could pass for a run.
     */
    const bool is_black = (mantissas[0] | mantissas[1] | mantissas[2]) < 1U << (MANTISSA_BITS - 1);
    for (size_t c = 0; c < 3; c++) {
        rgbe[c] = (uint8_t)(is_black ? 0 : mantissas[c]);
    }
    rgbe[3] = (uint8_t)(is_black ? 0 : exponent + EXPONENT_BIAS);
}

/* Returns how many times the value at `first` repeats. `values` has a stride of four. */
static size_t run_at(const uint8_t *values, size_t first, size_t count) {
    size_t length = 1;
    while (length < MAX_RUN && first + length < count &&
           values[4 * (first + length)] == values[4 * first]) {
        length++;
    }
    return length;
}

/* Encodes one plane of a row, whose `values` have a stride of four. Returns the end of what it
 * wrote. */
static uint8_t *pack_runs(uint8_t *out, const uint8_t *values, size_t count) {
    for (size_t x = 0; x < count;) {
        const size_t run = run_at(values, x, count);
        if (run >= MIN_RUN) {
            *out++ = (uint8_t)(RUN_FLAG + run);
            *out++ = values[4 * x];
            x += run;
            continue;
        }
        uint8_t *length = out++;
        for (*length = 0; *length < MAX_RUN && x < count && run_at(values, x, count) < MIN_RUN;
             ++*length) {
            *out++ = values[4 * x++];
        }
    }
    return out;
}

bool bake_hdr_encode(bake_bytes *file, const bake_image *image, const bake_label *label,
                     bake_error *err) {
    const size_t width = image->width;
    uint8_t *row = bake_alloc(width, 4, err);
    if (!row) {
        return false;
    }
    bake_bytes_print(file, "#?RADIANCE\n# bake %s\nFORMAT=32-bit_rle_rgbe\n\n-Y %u +X %zu\n",
                     label->text, image->height, width);
    for (size_t y = 0; y < image->height; y++) {
        for (size_t x = 0; x < width; x++) {
            to_rgbe(row + 4 * x, bake_texel(image, x, y));
        }
        if (width < MIN_RUN_WIDTH || width > MAX_RUN_WIDTH) {
            bake_bytes_add(file, row, 4 * width);
            continue;
        }
        bake_bytes_add(file, (const uint8_t[]){2, 2, (uint8_t)(width >> 8), (uint8_t)width}, 4);
        uint8_t *out = bake_bytes_extend(file, 8 * width);
        for (size_t c = 0; out && c < 4; c++) {
            out = pack_runs(out, row + c, width);
        }
        bake_bytes_cut(file, out ? (size_t)(out - file->data) : 0);
    }
    free(row);
    return bake_bytes_check(file, err);
}

bool bake_hdr_encode_picture(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                             bake_error *err) {
    (void)run;
    return bake_hdr_encode(file, picture->image, &picture->label, err);
}
