/* An image on its way to a file. */
#ifndef BAKE_FORMATS_PICTURE_H
#define BAKE_FORMATS_PICTURE_H

#include "formats/io/bytes.h"
#include "formats/io/label.h"

#include <bake/image.h>

typedef struct bake_picture {
    const bake_image *image;
    /* How many of the image's channels to write: 1, 3 or 4. */
    uint32_t channel_count;
    /* Bits in a channel; 0 is the format's default. */
    uint32_t depth;
    /* Its kind decides how integer formats pack the values. */
    bake_label label;
} bake_picture;

/* Fails unless the path's extension is an image format that has this depth. */
bool bake_picture_check(const char *path, uint32_t depth, bake_error *err);

/* Appends the file that the path's extension asks for. */
bool bake_picture_encode(bake_bytes *file, const bake_picture *picture, const char *path,
                         const bake_run *run, bake_error *err);

/* For encoders: one row as integers of the picture's depth, 8 or 16 bits, high byte first. */
void bake_picture_quantise(uint8_t *row, const bake_picture *picture, size_t y);

#endif
