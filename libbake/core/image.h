#ifndef BAKE_CORE_IMAGE_H
#define BAKE_CORE_IMAGE_H

#include <bake/image.h>

#include <stddef.h>

/* Makes a zeroed image, or refuses a size outside 1 to BAKE_MAX_IMAGE_SIZE. */
bool bake_image_create(bake_image *image, uint32_t width, uint32_t height, uint32_t channel_count,
                       bake_error *err);

static inline float *bake_texel(const bake_image *image, size_t x, size_t y) {
    return image->texels + (y * image->width + x) * image->channel_count;
}

#endif
