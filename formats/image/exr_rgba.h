/* Reads the EXR files that tinyexr cannot: those with PXR24, B44 or DWA compression, or with
 * subsampled channels. It uses OpenEXR's C interface, which gives only RGBA in half precision. */
#ifndef BAKE_FORMATS_EXR_RGBA_H
#define BAKE_FORMATS_EXR_RGBA_H

#include "formats/io/table.h"

/* Reads the data window as Y, YA, RGB or RGBA. Fails for a damaged file, one with none of those
 * channels, a missing library or /proc, or lack of memory. */
bool bake_exr_decode_rgba(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
