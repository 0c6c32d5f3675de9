/* JPEG, through stb_image and stb_image_write. It is read as any other image is, but it is lossy,
 * so it is written only for people to look at. The label goes in a comment (COM) segment. */
#ifndef BAKE_FORMATS_JPEG_H
#define BAKE_FORMATS_JPEG_H

#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

#define BAKE_JPEG_MAGIC "\xFF\xD8\xFF"

/* Writes an 8-bit picture as a baseline JPEG, on one thread. Grey becomes RGB, and alpha is left
 * out. Fails if libstb is missing, for a picture of 2 GB or more, or for lack of memory. */
bool bake_jpeg_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                      bake_error *err);

/* Reads a baseline or progressive JPEG as Y or RGB. Fails for a file that is cut short. */
bool bake_jpeg_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
