/* Images of linear floats, which are what most bakers take and make. To pass one in, point a
 * bake_image at your own array. One that the library makes is freed with bake_image_free. */
#ifndef BAKE_IMAGE_H
#define BAKE_IMAGE_H

#include <bake/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The greatest width or height, in texels, of an image that the library makes. */
#define BAKE_MAX_IMAGE_SIZE 32768

/* Channels are interleaved, rows are packed, and row 0 is the top one. So channel c of the texel in
 * column x and row y is texels[(y * width + x) * channel_count + c]. An image whose array is NULL,
 * or that has a count of 0, is refused with BAKE_ERROR_USAGE. */
typedef struct bake_image {
    /* The size in texels. */
    uint32_t width;
    uint32_t height;
    /* The number of floats in each texel. */
    uint32_t channel_count;
    float *texels;
} bake_image;

/* Frees the texels of an image that the library made, and zeroes the struct. Accepts NULL, and a
 * zeroed image. */
void bake_image_free(bake_image *image);

#ifdef __cplusplus
}
#endif

#endif
