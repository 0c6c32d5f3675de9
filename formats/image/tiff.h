/* The first image of a TIFF or a BigTIFF. */
#ifndef BAKE_FORMATS_TIFF_H
#define BAKE_FORMATS_TIFF_H

#include "formats/io/table.h"

bool bake_tiff_recognises(const bake_bytes *file, const char *path);

/* Signed and 32-bit integers, as in elevation models, are read as the plain numbers that they are.
 */
bool bake_tiff_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
