/* Surround maps, which hold each texel's four neighbouring heights, and normal maps. */
#ifndef BAKE_HEIGHT_H
#define BAKE_HEIGHT_H

#include <bake/image.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What lies beyond the first texel: the last, the first itself, or the second. */
typedef enum bake_edge { BAKE_EDGE_REPEAT, BAKE_EDGE_CLAMP, BAKE_EDGE_MIRROR } bake_edge;

typedef struct bake_surround_options {
    bake_edge wrap;
    /* The tiles to the left, to the right, above and below. Where one is NULL, wrap applies. */
    const bake_image *tiles[4];
    /* Whether tiles, or the two sides of a map that repeats, share their edge texels. */
    bool overlap;
    /* Each is half the size of the one before, rounded down. Default: 1. */
    uint32_t level_count;
    /* If not NULL, each height is first multiplied by time times this, up to 1. It is stretched to
     * the heights' size, and cannot be used with tiles. */
    const bake_image *growth;
    float time;
    /* For normals: how many texels tall a height of 1 is. Default: 16. */
    float height_scale;
    bool flip_green;
    bake_run run;
    uint64_t reserved[8];
} bake_surround_options;

bake_surround_options bake_surround_defaults(void);

/* Makes level_count images of each kind; either array may be NULL. A surround's RGBA are the
 * heights to the left, to the right, above and below. All inputs have one channel. Keeps no
 * pointer. */
bool bake_surround(bake_image *surrounds, bake_image *normals, const bake_image *heights,
                   const bake_surround_options *options, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
