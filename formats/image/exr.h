/* OpenEXR. Files are written by our own code, which compresses on all threads. They are read by
 * tinyexr, or by OpenEXR itself for the kinds that tinyexr lacks; each library is loaded on first
 * use. The label is a string attribute named "bake". */
#ifndef BAKE_FORMATS_EXR_H
#define BAKE_FORMATS_EXR_H

#include "formats/image/exr_layout.h"
#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

/* Writes a picture of 16- or 32-bit floats into the empty buffer `file`, as channels Y, RGB or
 * RGBA. Fails only for lack of memory. */
bool bake_exr_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err);

/* Reads the display window of the first level of one part, with up to BAKE_MAX_CHANNELS channels.
 * R, G, B, Y and A come first. Fails for a deep or damaged file, a missing library, or lack of
 * memory. */
bool bake_exr_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
