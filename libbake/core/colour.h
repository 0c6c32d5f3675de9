/* The sRGB transfer curve of IEC 61966-2-1. */
#ifndef BAKE_CORE_COLOUR_H
#define BAKE_CORE_COLOUR_H

#include <math.h>

static inline float bake_to_srgb(float linear) {
    return linear <= 0.0031308F ? 12.92F * linear : 1.055F * powf(linear, 1 / 2.4F) - 0.055F;
}

static inline float bake_from_srgb(float encoded) {
    return encoded <= 0.04045F ? encoded / 12.92F : powf((encoded + 0.055F) / 1.055F, 2.4F);
}

#endif
