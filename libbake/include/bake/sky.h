/* Environment maps for image-based lighting: converting between layouts, convolving with a
 * material's lobe, projecting onto spherical harmonics, and taking out the sun. +y is up. Results
 * are in the unit of radiance that the sky has.
 *
 * Every function that takes a sky checks it, and fails with:
 * - BAKE_ERROR_USAGE if it has no texels, or its layout or yaw is out of range;
 * - BAKE_ERROR_UNSUPPORTED if it has not three channels, or not the shape that its layout needs. */
#ifndef BAKE_SKY_H
#define BAKE_SKY_H

#include <bake/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/* An array of this many images holds any chain of levels. */
#define BAKE_MAX_LEVELS 16

/* How the sphere of directions lies in an image. bake-formats(5) gives the direction of every texel
 * in each layout. */
typedef enum bake_layout {
    /* Longitude across and latitude down (equirectangular). */
    BAKE_LAYOUT_LATLONG,
    /* A cube's faces in a cross, 4 squares wide and 3 high. */
    BAKE_LAYOUT_CROSS,
    /* A cube's faces in a cross, 3 squares wide and 4 high. */
    BAKE_LAYOUT_VERTICAL_CROSS,
    /* A row of the six faces: +x, -x, +y, -y, +z, -z. */
    BAKE_LAYOUT_STRIP,
    /* A column of the six faces. They follow each other in memory, as a GPU takes them. */
    BAKE_LAYOUT_VERTICAL_STRIP,
    /* An octahedron that is unfolded into one square. */
    BAKE_LAYOUT_OCTAHEDRAL,
    /* A light probe's disc in one square. This layout and those below can be read, but not made. */
    BAKE_LAYOUT_ANGULAR,
    /* Two discs side by side, one for each hemisphere. */
    BAKE_LAYOUT_FISHEYES,
    /* OpenEXR's two layouts, whose outer texels are centred on the edges. */
    BAKE_LAYOUT_OPENEXR_LATLONG,
    BAKE_LAYOUT_OPENEXR_CUBE
} bake_layout;

/* An environment map. Start it from {0}, and point its image at your own texels. */
typedef struct bake_sky {
    /* Linear RGB radiance. If a texel may be negative or not finite, call bake_sky_prepare
     * first. */
    bake_image image;
    bake_layout layout;
    /* Whether x is negated, before the sky is turned. */
    bool mirrored;
    /* Turns the sky about +y, so that +z goes towards +x. */
    float yaw_radians;
    uint64_t reserved[8];
} bake_sky;

typedef struct bake_prepare_options {
    /* Multiplies every texel; 0 to 1e30. Default: 1. */
    float scale;
    /* After scaling, a texel with a channel above this is dimmed to it, keeping its hue. At least
     * 0. Default: INFINITY. */
    float clamp;
    bake_run run;
    uint64_t reserved[8];
} bake_prepare_options;

/* Returns the default options, which only repair. */
bake_prepare_options bake_prepare_defaults(void);

/* The numbers of texels that were repaired. Each is counted once, under the first of these faults
 * that it has. */
typedef struct bake_repair_counts {
    /* A channel that was NaN became the mean of its neighbours. */
    uint64_t nan_count;
    /* A channel that was above 1e30 became the brightest of its neighbours. */
    uint64_t infinite_count;
    /* A negative channel became 0. */
    uint64_t negative_count;
    /* A channel that was negative by no more than a lossy codec's error became 0. */
    uint64_t slightly_negative_count;
    uint64_t reserved[4];
} bake_repair_counts;

/* Repairs, scales and clamps the sky's texels in place. `counts` may be NULL.
 *
 * Leaves nothing to free. Fails as above for a faulty sky, and with USAGE if an option is out of
 * range. A failure leaves the texels as they were. */
bool bake_sky_prepare(bake_sky *sky, bake_repair_counts *counts,
                      const bake_prepare_options *options, bake_error *err);

/* The lobe that a sky is convolved with. Each result is a weighted mean of the source's texels;
 * bake-cube(1) gives the weights. */
typedef enum bake_filter {
    /* Specular reflection by roughness, for the split-sum approximation. */
    BAKE_FILTER_GGX,
    /* The sheen of cloth, by roughness. */
    BAKE_FILTER_SHEEN,
    /* A power of the cosine, by `exponent`. */
    BAKE_FILTER_PHONG,
    /* The cosine, which gives irradiance over pi. */
    BAKE_FILTER_DIFFUSE,
    /* No lobe: the sky is only resampled. */
    BAKE_FILTER_NONE
} bake_filter;

/* Gives the perceptual roughness of the level that lies a fraction t along the chain: t for LINEAR,
 * and 1 - sqrt(1 - t) for FILAMENT. */
typedef enum bake_curve { BAKE_CURVE_LINEAR, BAKE_CURVE_FILAMENT } bake_curve;

typedef struct bake_filter_options {
    /* Default: BAKE_FILTER_GGX. */
    bake_filter filter;
    /* The layout of the results, up to BAKE_LAYOUT_OCTAHEDRAL. Default: the vertical strip. */
    bake_layout layout;
    /* The side of level 0's faces in texels, or its height if it has no faces; 1 to 4096. Each
     * further level has half, rounded down. Default: 256. */
    uint32_t size;
    /* From 1 to the number that ends at a size of 1. Default: 5. */
    uint32_t level_count;
    /* Default: BAKE_CURVE_LINEAR. */
    bake_curve curve;
    /* One roughness for every level, from 0 to 1. The default, -1, or any negative value, follows
     * the curve. */
    float perceptual_roughness;
    /* The exponent of BAKE_FILTER_PHONG, from 1 to 65536. Default: 64. */
    float exponent;
    bake_run run;
    uint64_t reserved[8];
} bake_filter_options;

/* Returns the default options. */
bake_filter_options bake_filter_defaults(void);

/* Convolves the sky into `levels`, your array of options->level_count images, the largest first.
 *
 * Allocates each level's RGB texels; free each with bake_image_free. Fails as above for a faulty
 * sky, and with USAGE if an option is out of range. */
bool bake_sky_filter(bake_image *levels, const bake_sky *sky, const bake_filter_options *options,
                     bake_error *err);

typedef struct bake_harmonics_options {
    /* Whether to give irradiance over pi, as BAKE_FILTER_DIFFUSE does, rather than radiance.
     * Default: true. */
    bool irradiance;
    /* Whether to damp the bands just enough that irradiance is nowhere negative. Default: true. */
    bool windowed;
    bake_run run;
    uint64_t reserved[8];
} bake_harmonics_options;

/* Returns the default options. */
bake_harmonics_options bake_harmonics_defaults(void);

/* A sky as the first three bands of spherical harmonics. */
typedef struct bake_harmonics {
    /* RGB for the orthonormal real basis in the order 1, y, z, x, xy, yz, 3zz - 1, xz, xx - yy. */
    float coefficients[9][3];
    /* The factor that each band was damped by; 1 if it was not. */
    float window[3];
} bake_harmonics;

/* Projects the sky onto nine spherical harmonics.
 *
 * Leaves nothing to free. Fails as above for a faulty sky, and with DAMAGED if a texel is not
 * finite. */
bool bake_sky_harmonics(bake_harmonics *harmonics, const bake_sky *sky,
                        const bake_harmonics_options *options, bake_error *err);

/* A directional light that stands for what was taken out of a sky. */
typedef struct bake_sun {
    /* Whether a sun stood out. If none did, the other members are 0. */
    bool found;
    /* The unit vector towards the sun. */
    float direction[3];
    /* The angular radius of its disc. */
    float radius_radians;
    /* The RGB irradiance on a surface that faces the sun: the sky's unit times steradians. */
    float irradiance[3];
    /* The RGB radiance of an even disc of that radius and irradiance. */
    float radiance[3];
    uint64_t reserved[4];
} bake_sun;

/* Finds the brightest small light in the sky. If it stands out, describes it in `sun` and replaces
 * its texels, in place, with the sky around it. Finding none is a success.
 *
 * Allocates nothing. Fails as above for a faulty sky, and with DAMAGED if its brightest texel is
 * infinite. */
bool bake_sky_take_sun(bake_sun *sun, bake_sky *sky, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
