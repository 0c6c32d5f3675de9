#include "core/image.h"

#include "core/memory.h"

#include <stdlib.h>

bool bake_image_create(bake_image *image, uint32_t width, uint32_t height, uint32_t channel_count,
                       bake_error *err) {
    *image = (bake_image){0};
    if (width < 1 || height < 1 || width > BAKE_MAX_IMAGE_SIZE || height > BAKE_MAX_IMAGE_SIZE) {
        bake_error_set(err, width && height ? BAKE_ERROR_OVER_LIMIT : BAKE_ERROR_DAMAGED,
                       "an image of %ux%u; each side must be 1 to %d", width, height,
                       BAKE_MAX_IMAGE_SIZE);
        return false;
    }
    float *texels = bake_alloc((size_t)width * height, channel_count * sizeof *texels, err);
    if (texels) {
        bake_expect_dense(texels, (size_t)width * height * channel_count * sizeof *texels);
        *image = (bake_image){width, height, channel_count, texels};
    }
    return texels != NULL;
}

bool bake_image_check(const bake_image *image, const char *name, bake_error *err) {
    return (image && image->texels && image->width && image->height && image->channel_count) ||
           BAKE_FAIL(err, USAGE, "%s has no texels", name);
}

void bake_image_free(bake_image *image) {
    if (!image) {
        return;
    }
    free(image->texels);
    *image = (bake_image){0};
}
