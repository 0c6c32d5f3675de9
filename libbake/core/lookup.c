#include "core/lookup.h"

#include "core/maths.h"

static size_t wrapped(double index, uint32_t size, bake_wrap wrap) {
    return (size_t)bake_clamp(wrap == BAKE_WRAP_REPEAT ? index - size * floor(index / size) : index,
                              0, size - 1);
}

double bake_image_lookup(const bake_image *image, size_t channel, double x, double y,
                         bake_wrap wrap) {
    x = x * image->width - 0.5;
    y = y * image->height - 0.5;
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double column = floor(x) + (corner & 1);
        const double row = floor(y) + (corner >> 1);
        const float *texel = bake_texel(image, wrapped(column, image->width, wrap),
                                        wrapped(row, image->height, wrap));
        sum += (1 - fabs(x - column)) * (1 - fabs(y - row)) * (double)texel[channel];
    }
    return sum;
}
