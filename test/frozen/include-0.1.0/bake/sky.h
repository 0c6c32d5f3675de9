/* Environment maps: converting, convolving, spherical harmonics and the sun. */
#ifndef BAKE_SKY_H
#define BAKE_SKY_H

#include <bake/image.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BAKE_MAX_LEVELS 16

/* bake-formats(5) gives the direction of every texel in each. */
typedef enum bake_layout {
    BAKE_LAYOUT_LATLONG,
    BAKE_LAYOUT_CROSS,
    BAKE_LAYOUT_VERTICAL_CROSS,
    BAKE_LAYOUT_STRIP,
    /* The six faces one after another in memory, as a GPU takes them. */
    BAKE_LAYOUT_VERTICAL_STRIP,
    BAKE_LAYOUT_OCTAHEDRAL,
    /* The rest are read, not made. */
    BAKE_LAYOUT_ANGULAR,
    BAKE_LAYOUT_FISHEYES,
    BAKE_LAYOUT_OPENEXR_LATLONG,
    BAKE_LAYOUT_OPENEXR_CUBE
} bake_layout;

typedef struct bake_sky {
    /* Linear RGB radiance. Where it may be negative or not finite, call bake_sky_prepare first. */
    bake_image image;
    bake_layout layout;
    /* The sky is mirrored by negating x, then turned about +y so that +z goes towards +x. */
    bool mirrored;
    float yaw_radians;
    uint64_t reserved[8];
} bake_sky;

typedef struct bake_prepare_options {
    /* Multiplies every texel. Default: 1. */
    float scale;
    /* Then a texel with a channel above this is dimmed to it, keeping its hue. Default: INFINITY.
     */
    float clamp;
    bake_run run;
    uint64_t reserved[8];
} bake_prepare_options;

bake_prepare_options bake_prepare_defaults(void);

/* Texels that were repaired. */
typedef struct bake_repair_counts {
    /* Replaced by the mean of their neighbours. */
    uint64_t nan_count;
    /* Replaced by the brightest of their neighbours. */
    uint64_t infinite_count;
    /* Set to 0. Those as small as a lossy codec's errors are counted apart. */
    uint64_t negative_count;
    uint64_t slightly_negative_count;
    uint64_t reserved[4];
} bake_repair_counts;

/* Repairs, scales and clamps the sky in place. counts may be NULL. */
bool bake_sky_prepare(bake_sky *sky, bake_repair_counts *counts,
                      const bake_prepare_options *options, bake_error *err);

/* Each is a weighted mean of the source's texels; bake-cube(1) gives the weights. */
typedef enum bake_filter {
    BAKE_FILTER_GGX,
    BAKE_FILTER_SHEEN,
    BAKE_FILTER_PHONG,
    BAKE_FILTER_DIFFUSE,
    BAKE_FILTER_NONE
} bake_filter;

/* The roughness of a level at fraction t of the chain: t, or 1 - sqrt(1 - t). */
typedef enum bake_curve { BAKE_CURVE_LINEAR, BAKE_CURVE_FILAMENT } bake_curve;

typedef struct bake_filter_options {
    bake_filter filter;
    /* Of the result. Default: BAKE_LAYOUT_VERTICAL_STRIP. */
    bake_layout layout;
    /* The side of level 0's faces; without faces, its height. Each level has half, rounded down. */
    uint32_t size;
    uint32_t level_count;
    bake_curve curve;
    /* From 0 to 1 for every level, or negative (the default) to follow the curve. */
    float perceptual_roughness;
    /* Phong's, from 1 to 65536. */
    float exponent;
    bake_run run;
    uint64_t reserved[8];
} bake_filter_options;

bake_filter_options bake_filter_defaults(void);

/* Fills level_count RGB images, each to be freed with bake_image_free. Keeps no pointer. */
bool bake_sky_filter(bake_image *levels, const bake_sky *sky, const bake_filter_options *options,
                     bake_error *err);

typedef struct bake_harmonics_options {
    /* Gives irradiance over pi, which is what BAKE_FILTER_DIFFUSE gives. Default: true. */
    bool irradiance;
    /* Damps the bands just enough that irradiance is nowhere negative. Default: true. */
    bool windowed;
    bake_run run;
    uint64_t reserved[8];
} bake_harmonics_options;

bake_harmonics_options bake_harmonics_defaults(void);

typedef struct bake_harmonics {
    /* RGB for the orthonormal real basis in the order 1, y, z, x, xy, yz, 3zz - 1, xz, xx - yy. */
    float coefficients[9][3];
    /* What each band was multiplied by. */
    float window[3];
} bake_harmonics;

bool bake_sky_harmonics(bake_harmonics *harmonics, const bake_sky *sky,
                        const bake_harmonics_options *options, bake_error *err);

typedef struct bake_sun {
    bool found;
    /* Towards the sun. */
    float direction[3];
    float radius_radians;
    /* What it gives a surface that faces it. */
    float irradiance[3];
    /* Of an even disc of that radius and irradiance. */
    float radiance[3];
    uint64_t reserved[4];
} bake_sun;

/* Takes the brightest small light out of the sky, if one stands out, and fills in the sky around.
 */
bool bake_sky_take_sun(bake_sun *sun, bake_sky *sky, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
