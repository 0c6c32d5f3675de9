/* Elementary functions as short Taylor series, so that loops over them vectorise and give the same
 * bits everywhere. Each is good to about 1e-6. */
#ifndef BAKE_CORE_SERIES_H
#define BAKE_CORE_SERIES_H

#include "core/maths.h"

#define BAKE_PI_F ((float)BAKE_PI)

/* To nearest, for magnitudes below 2^22. */
BAKE_INLINE float bake_round(float x) {
    return (x + 0x1.8p23F) - 0x1.8p23F;
}

/* sin(pi x) */
BAKE_INLINE float bake_sin_pi(float x) {
    const float wrapped = x - 2 * bake_round(x / 2);
    const float size = fabsf(wrapped);
    const float a = BAKE_PI_F * copysignf(BAKE_MIN(size, 1 - size), wrapped);
    const float s = a * a;
    return a * (1 - s * (1.0F / 6 -
                         s * (1.0F / 120 -
                              s * (1.0F / 5040 - s * (1.0F / 362880 - s * (1.0F / 39916800.0F))))));
}

BAKE_INLINE float bake_cos_pi(float x) {
    return bake_sin_pi(0.5F - fabsf(x));
}

/* atan2(y, x) / pi */
BAKE_INLINE float bake_atan2_pi(float y, float x) {
    const float low = BAKE_MIN(fabsf(x), fabsf(y));
    const float high = BAKE_MAX(fabsf(x), fabsf(y)) + 1e-30F;
    /* Past 22.5 degrees, measure from the diagonal. */
    const bool diagonal = low > 0.41421356F * high;
    const float t = (diagonal ? low - high : low) / (diagonal ? low + high : high);
    const float s = t * t;
    const float series =
        1 - s * (1.0F / 3 - s * (1.0F / 5 - s * (1.0F / 7 - s * (1.0F / 9 - s * (1.0F / 11)))));
    const float octant = t * series * (1 / BAKE_PI_F) + (diagonal ? 0.25F : 0);
    const float quadrant = fabsf(y) > fabsf(x) ? 0.5F - octant : octant;
    return copysignf(x < 0 ? 1 - quadrant : quadrant, y);
}

/* For x from 0 to 1. Results below 2^-100 are raised to it. */
BAKE_INLINE float bake_power(float x, float exponent) {
    const float ln2 = 0.69314718F;
    /* x = m 2^e with m from sqrt(1/2) to sqrt(2), and ln m = 2 atanh((m - 1) / (m + 1)). */
    const uint32_t bits = (bake_float_bits){x}.bits;
    const int32_t e = (int32_t)((bits + (0x3F800000U - 0x3F3504F3U)) >> 23) - 127;
    const float m = (bake_float_bits){.bits = bits - ((uint32_t)e << 23)}.value;
    const float t = (m - 1) / (m + 1);
    const float s = t * t;
    const float wanted =
        exponent *
        ((float)e + (2 / ln2) * t * (1 + s * (1.0F / 3 + s * (1.0F / 5 + s * (1.0F / 7)))));
    const float y = BAKE_MAX(wanted, -100);
    const float whole = bake_round(y);
    const float f = (y - whole) * ln2;
    const float scale = (bake_float_bits){.bits = (uint32_t)((int32_t)whole + 127) << 23}.value;
    return scale *
           (1 + f * (1 + f * (1.0F / 2 + f * (1.0F / 6 + f * (1.0F / 24 + f * (1.0F / 120))))));
}

#endif
