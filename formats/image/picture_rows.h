/* A picture is one image of floats on its way to a file, with the depth and the label that the file
 * is to have. This is what the encoders take. Those of integer formats get their rows from here, so
 * that all of them round alike. */
#ifndef BAKE_FORMATS_PICTURE_ROWS_H
#define BAKE_FORMATS_PICTURE_ROWS_H

#include "formats/io/label.h"

#include <bake/image.h>

typedef struct bake_picture {
    const bake_image *image;
    /* How many of the image's channels to write, from the first: 1, 3 or 4. */
    uint32_t channel_count;
    /* Bits in a channel; 0 is the format's default. */
    uint32_t depth;
    /* The label's kind decides how integer formats pack the values; see bake_label_packing. */
    bake_label label;
} bake_picture;

/* Fills `row` with row y as integers of the picture's depth, which is 8 or 16 bits, high byte
 * first. Values are packed as the label says, clamped to [0, 1] and rounded to the nearest integer.
 */
void bake_picture_quantise(uint8_t *row, const bake_picture *picture, size_t y);

#endif
