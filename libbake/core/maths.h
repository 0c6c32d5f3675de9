/* Vectors, clamps and hashes. Geometry outside the ray loops is in double precision. */
#ifndef BAKE_CORE_MATHS_H
#define BAKE_CORE_MATHS_H

#include <math.h>
#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BAKE_PI 3.14159265358979323846

/* The golden angle's complement, in turns. */
#define BAKE_GOLDEN_TURNS 0.6180339887498949

#define BAKE_MIN(a, b) ((a) < (b) ? (a) : (b))
#define BAKE_MAX(a, b) ((a) > (b) ? (a) : (b))
#define BAKE_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Compiles a hot function for each instruction set and picks one at load time. With contraction
 * off, all of them round alike. For clang's sake the function must be static, and its name unique
 * in the whole program. */
#if defined(__x86_64__) && defined(__GLIBC__)
#define BAKE_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define BAKE_VECTORISED
#endif

/* For the helpers of such a function, which would otherwise stay in the base instruction set. */
#define BAKE_INLINE static inline __attribute__((always_inline))

/* Hot loops work on this many floats at a time. */
enum { BAKE_LANES = 16 };
typedef float lanes[BAKE_LANES];

typedef union bake_float_bits {
    float value;
    uint32_t bits;
} bake_float_bits;

typedef struct vec3 {
    double x, y, z;
} vec3;

BAKE_INLINE vec3 vec3_load(const float *v) {
    return (vec3){(double)v[0], (double)v[1], (double)v[2]};
}

BAKE_INLINE void vec3_store(float *out, vec3 v) {
    out[0] = (float)v.x;
    out[1] = (float)v.y;
    out[2] = (float)v.z;
}

/* One lane of three rows. */
BAKE_INLINE vec3 bake_lane_load(lanes rows[3], size_t lane) {
    return (vec3){(double)rows[0][lane], (double)rows[1][lane], (double)rows[2][lane]};
}

BAKE_INLINE void bake_lane_store(lanes rows[3], size_t lane, vec3 v) {
    rows[0][lane] = (float)v.x;
    rows[1][lane] = (float)v.y;
    rows[2][lane] = (float)v.z;
}

BAKE_INLINE vec3 vec3_add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

BAKE_INLINE vec3 vec3_sub(vec3 a, vec3 b) {
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

BAKE_INLINE vec3 vec3_scale(vec3 v, double s) {
    return (vec3){v.x * s, v.y * s, v.z * s};
}

/* a + b * s */
BAKE_INLINE vec3 vec3_madd(vec3 a, vec3 b, double s) {
    return vec3_add(a, vec3_scale(b, s));
}

BAKE_INLINE vec3 vec3_mix(const vec3 v[3], const double weights[3]) {
    return vec3_madd(vec3_madd(vec3_scale(v[0], weights[0]), v[1], weights[1]), v[2], weights[2]);
}

BAKE_INLINE double vec3_dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

BAKE_INLINE vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

BAKE_INLINE double vec3_length(vec3 v) {
    return sqrt(vec3_dot(v, v));
}

/* Whether v is finite and not zero. */
BAKE_INLINE bool vec3_has_direction(vec3 v) {
    const double squared = vec3_dot(v, v);
    return squared > 0 && squared < (double)INFINITY;
}

BAKE_INLINE vec3 vec3_unit_or(vec3 v, vec3 fallback) {
    return vec3_has_direction(v) ? vec3_scale(v, 1 / vec3_length(v)) : fallback;
}

/* Zero where v has no direction. */
BAKE_INLINE vec3 vec3_unit(vec3 v) {
    return vec3_unit_or(v, (vec3){0, 0, 0});
}

/* The part of v that is perpendicular to a unit vector. */
BAKE_INLINE vec3 vec3_reject(vec3 v, vec3 unit) {
    return vec3_madd(v, unit, -vec3_dot(v, unit));
}

/* Some unit vector at right angles to one. */
BAKE_INLINE vec3 vec3_perpendicular(vec3 unit) {
    return vec3_unit(vec3_reject(fabs(unit.x) < 0.9 ? (vec3){1, 0, 0} : (vec3){0, 0, 1}, unit));
}

/* Accurate for small angles too, unlike acos of the dot product. */
BAKE_INLINE double vec3_angle(vec3 a, vec3 b) {
    return atan2(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

/* NaN gives low. */
BAKE_INLINE double bake_clamp(double x, double low, double high) {
    return x > low ? BAKE_MIN(x, high) : low;
}

BAKE_INLINE uint32_t bake_ceil_div(uint32_t count, uint32_t divisor) {
    return count / divisor + (count % divisor != 0);
}

/* Folds a word into a hash, by two multiply-xorshift rounds. */
BAKE_INLINE uint32_t bake_hash(uint32_t seed, uint32_t word) {
    uint64_t h = (((uint64_t)seed << 32 | word) + 1) * 0x9E3779B97F4A7C15U;
    h = (h ^ h >> 32) * 0xD6E8FEB86659FD93U;
    return (uint32_t)(h >> 32);
}

/* A hash as a number in [0, 1). */
BAKE_INLINE double bake_hash_unit(uint32_t hash) {
    return hash * 0x1p-32;
}

/* Fills order with a permutation of 0 to count - 1. */
BAKE_INLINE void bake_shuffle(uint8_t *order, uint32_t count, uint32_t seed) {
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t j = (uint32_t)((uint64_t)bake_hash(seed, i) * (i + 1) >> 32);
        order[i] = j < i ? order[j] : 0;
        order[j] = (uint8_t)i;
    }
}

/* For qsort. */
static inline int bake_compare_u64(const void *a, const void *b) {
    const uint64_t first = *(const uint64_t *)a;
    const uint64_t second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

#endif
