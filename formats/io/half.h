/* Converts between floats and IEEE 754 half precision. The code has no branches, so that loops over
 * it vectorise, and it gives the same bits on every instruction set. */
#ifndef BAKE_FORMATS_HALF_H
#define BAKE_FORMATS_HALF_H

#include "core/maths.h"

#define BAKE_HALF_MAX 65504.0F

/* Returns the nearest half, with ties to even. A magnitude above BAKE_HALF_MAX, or NaN, becomes
 * BAKE_HALF_MAX with its sign. */
BAKE_INLINE uint16_t bake_to_half(float value) {
    const bake_float_bits size = {BAKE_MIN(fabsf(value), BAKE_HALF_MAX)};
    /* Adding a power of two 13 binades up makes the hardware round to a half's precision, and
     * leaves the significand in the low bits. Below 2^-14 the precision stays what it is there. */
    const uint32_t exponent = BAKE_MAX(size.bits >> 23, 127U - 14);
    const bake_float_bits lever = {.bits = (exponent + 13) << 23};
    const bake_float_bits sum = {size.value + lever.value};
    const uint32_t sign = (bake_float_bits){value}.bits >> 16 & 0x8000U;
    return (uint16_t)(sign | (((exponent - (127 - 14)) << 10) + (sum.bits - lever.bits)));
}

/* Returns a half's exact value. Subnormals, infinities and NaN are kept. */
BAKE_INLINE float bake_from_half(uint16_t half) {
    const uint32_t moved = (half & 0x7FFFU) << 13;
    const float normal = (bake_float_bits){.bits = moved + ((127U - 15) << 23)}.value;
    const float small = (float)(half & 0x3FF) * 0x1p-24F;
    const float special = (bake_float_bits){.bits = moved | 0x7F800000U}.value;
    const uint32_t exponent = half & 0x7C00U;
    const float size = exponent == 0x7C00U ? special : (exponent ? normal : small);
    return half & 0x8000U ? -size : size;
}

#endif
