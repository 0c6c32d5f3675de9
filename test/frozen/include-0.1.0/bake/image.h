/* Images of linear floats. */
#ifndef BAKE_IMAGE_H
#define BAKE_IMAGE_H

#include <bake/core.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BAKE_MAX_IMAGE_SIZE 32768

/* Channels are interleaved, rows are packed, and row 0 is the top one. */
typedef struct bake_image {
    uint32_t width;
    uint32_t height;
    uint32_t channel_count;
    float *texels;
} bake_image;

/* Frees an image that libbake made, and zeroes it. */
void bake_image_free(bake_image *image);

#ifdef __cplusplus
}
#endif

#endif
