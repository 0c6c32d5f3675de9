/* Reads the first image of a TIFF or a BigTIFF, in which elevation models come, through libtiff,
 * which is loaded on first use. libtiff only decompresses the strips or tiles. Their samples are
 * converted here, since its own conversion gives only 8 bits. */
#ifndef BAKE_FORMATS_TIFF_H
#define BAKE_FORMATS_TIFF_H

#include "formats/io/table.h"

/* Returns whether the file starts with one of TIFF's signatures. The path plays no part. */
bool bake_tiff_recognises(const bake_bytes *file, const char *path);

/* Reads an image of 1 to 4 channels. Unsigned integers of up to 16 bits become 0 to 1. Signed and
 * 32-bit integers, as in elevation models, stay the plain numbers that they are. Fails for another
 * colour space, a damaged file, a missing library, or lack of memory. */
bool bake_tiff_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
