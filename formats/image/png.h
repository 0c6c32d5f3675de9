/* PNG. Files are written by our own code, which compresses on all threads, and read by libpng,
 * which is loaded on first use. Values pass as they are stored: no gamma is written or applied. The
 * label is a tEXt chunk with the key "bake". */
#ifndef BAKE_FORMATS_PNG_H
#define BAKE_FORMATS_PNG_H

#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

#define BAKE_PNG_MAGIC "\x89PNG\r\n\x1A\n"

/* Appends a picture of 8 or 16 bits to `file`, as grey, RGB or RGBA. Fails only for lack of
 * memory. */
bool bake_png_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err);

/* Reads any PNG as Y, YA, RGB or RGBA, from 0 to 1. Palettes and depths below 8 are expanded. Fails
 * for a damaged file, a missing library, or lack of memory. */
bool bake_png_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
