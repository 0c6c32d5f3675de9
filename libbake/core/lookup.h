/* Reading an image as a GPU does. */
#ifndef BAKE_CORE_LOOKUP_H
#define BAKE_CORE_LOOKUP_H

#include "core/image.h"

typedef enum bake_wrap { BAKE_WRAP_REPEAT, BAKE_WRAP_CLAMP } bake_wrap;

/* Bilinear. x and y run from 0 to 1, from the image's top left corner. */
double bake_image_lookup(const bake_image *image, size_t channel, double x, double y,
                         bake_wrap wrap);

#endif
