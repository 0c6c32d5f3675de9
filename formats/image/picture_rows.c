#include "formats/image/picture_rows.h"

#include "core/image.h"
#include "core/maths.h"

/* The fast path, for 16-bit values that lie side by side. */
BAKE_VECTORISED static void quantise_words(uint8_t *restrict out, const float *restrict values,
                                           size_t count) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const float above_zero = BAKE_MAX(values[i], 0);
        const int32_t level = (int32_t)(BAKE_MIN(above_zero, 1) * UINT16_MAX + 0.5F);
        out[2 * i] = (uint8_t)(level >> 8);
        out[2 * i + 1] = (uint8_t)level;
    }
}

void bake_picture_quantise(uint8_t *row, const bake_picture *picture, size_t y) {
    const size_t size = picture->depth / 8;
    const size_t step = picture->channel_count * size;
    const size_t width = picture->image->width;
    const size_t source_step = picture->image->channel_count;
    const float top = size == 1 ? UINT8_MAX : UINT16_MAX;
    if (size == 2 && source_step == picture->channel_count &&
        !bake_label_has_direction(&picture->label)) {
        quantise_words(row, bake_texel(picture->image, 0, y), width * source_step);
        return;
    }
    for (uint32_t c = 0; c < picture->channel_count; c++) {
        const bake_packing packing = bake_label_packing(&picture->label, c);
        const float *values = bake_texel(picture->image, 0, y) + c;
        uint8_t *out = row + c * size;
        for (size_t x = 0; x < width; x++) {
            const float packed = values[x * source_step] * packing.scale + packing.bias;
            const float above_zero = BAKE_MAX(packed, 0);
            const int32_t level = (int32_t)(BAKE_MIN(above_zero, 1) * top + 0.5F);
            out[x * step] = (uint8_t)(level >> 8);
            out[x * step + size - 1] = (uint8_t)level;
        }
    }
}
