/* Surround maps and normal maps from a height map. A surround map holds, in each texel, the heights
 * of its four neighbours, so that a shader gets a slope from one fetch and can blend bumps before
 * it makes their normal. */
#ifndef BAKE_HEIGHT_H
#define BAKE_HEIGHT_H

#include <bake/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What lies beyond the first texel of a row or a column: the last texel for REPEAT, the first
 * itself for CLAMP, and the second for MIRROR. */
typedef enum bake_edge { BAKE_EDGE_REPEAT, BAKE_EDGE_CLAMP, BAKE_EDGE_MIRROR } bake_edge;

typedef struct bake_surround_options {
    /* What lies beyond a side that has no tile. Default: BAKE_EDGE_REPEAT. */
    bake_edge wrap;
    /* The neighbouring height maps to the left, to the right, above and below. Each is as long as
     * the side that it touches. Default: NULL, for none. */
    const bake_image *tiles[4];
    /* Whether tiles, or the two sides of a map that repeats, share their edge texels. Default:
     * false. */
    bool overlap;
    /* The number of mip levels, from 1 to the number that ends at 1x1. Each is half the size of the
     * one before, rounded down. Default: 1. */
    uint32_t level_count;
    /* A map of how fast each bump grows: each height is first multiplied by time * growth, clamped
     * to [0, 1]. The map is stretched to the heights' size, and cannot be used with tiles. Default:
     * NULL, for none. */
    const bake_image *growth;
    /* The moment at which `growth` is baked. Default: 0. */
    float time;
    /* How many texels of level 0 tall a height of 1 is, for the normals. Default: 16. */
    float height_scale;
    /* Whether the normals' y points down the image, as DirectX has it. Default: false. */
    bool flip_green;
    bake_run run;
    uint64_t reserved[8];
} bake_surround_options;

/* Returns the default options. */
bake_surround_options bake_surround_defaults(void);

/* Fills `surrounds` and `normals`, your arrays of options->level_count images, the largest first.
 * Either array may be NULL, but not both. A surround's RGBA are the heights to the left, to the
 * right, above and below. A normal's RGB are a unit vector in tangent space, each from -1 to 1.
 *
 * Allocates each image's texels; free each with bake_image_free. Fails with USAGE if an option is
 * out of range or there are both tiles and growth; with UNSUPPORTED if an input has more than one
 * channel, a tile does not fit, or the map is too small for so many levels; and with OVER_LIMIT if
 * a side is above BAKE_MAX_IMAGE_SIZE. */
bool bake_surround(bake_image *surrounds, bake_image *normals, const bake_image *heights,
                   const bake_surround_options *options, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
