/* Truevision TGA, with 8 bits in a channel. It is written uncompressed, and read with or without
 * run lengths. The label is the image's identification field. */
#ifndef BAKE_FORMATS_TGA_H
#define BAKE_FORMATS_TGA_H

#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

/* Appends an 8-bit picture to `file`, as grey, RGB or RGBA. Fails only for lack of memory. */
bool bake_tga_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err);

/* Returns whether the file is named .tga or has a header that makes sense, since TGA has no
 * signature. */
bool bake_tga_recognises(const bake_bytes *file, const char *path);

/* Reads the image as Y, YA, RGB or RGBA, from 0 to 1. Fails for a colour-mapped image, 16-bit
 * colour, or a file that is cut short. */
bool bake_tga_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
