/* Extending charts, so that bilinear and mip filtering never reach a value from off the surface. */
#ifndef BAKE_CORE_PADDING_H
#define BAKE_CORE_PADDING_H

#include "core/atlas.h"

#include <bake/image.h>

typedef struct bake_padded_image {
    bake_image *image;
    /* One texel, for what the padding does not reach. */
    const float *background;
} bake_padded_image;

/* Gives each texel that has no owner the value of the nearest one that has, if that is at most
 * padding texels away along both axes. Overwrites the atlas's owners. */
bool bake_pad(const bake_padded_image *images, size_t image_count, bake_atlas *atlas,
              uint32_t padding, const bake_run *run, bake_error *err);

#endif
