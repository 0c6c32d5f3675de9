/* Making and checking images of floats, and finding a texel in one. */
#ifndef BAKE_CORE_IMAGE_H
#define BAKE_CORE_IMAGE_H

#include <bake/image.h>

#include <stddef.h>

/* Makes a zeroed image. A side of 0 is DAMAGED, as when a file gives it, and one above
 * BAKE_MAX_IMAGE_SIZE is OVER_LIMIT. */
bool bake_image_create(bake_image *image, uint32_t width, uint32_t height, uint32_t channel_count,
                       bake_error *err);

/* Fails with USAGE, under the given name, unless a caller's image has texels to read. */
bool bake_image_check(const bake_image *image, const char *name, bake_error *err);

static inline float *bake_texel(const bake_image *image, size_t x, size_t y) {
    return image->texels + (y * image->width + x) * image->channel_count;
}

#endif
