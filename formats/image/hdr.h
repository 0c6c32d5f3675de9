/* Radiance's RGBE pictures (Ward 1991, Real Pixels): three 8-bit mantissas that share an exponent.
 * stb is not used, since it truncates values as it writes, which darkens a sky, and does not notice
 * a file that is cut short. The label is a comment in the header. */
#ifndef BAKE_FORMATS_HDR_H
#define BAKE_FORMATS_HDR_H

#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

#define BAKE_HDR_MAGIC "#?"

/* Appends an RGB image to `file`, rounded to the nearest. Values are clamped to 0 to 1.7e38, and
 * NaN becomes 0. Fails only for lack of memory. */
bool bake_hdr_encode(bake_bytes *file, const bake_image *image, const bake_label *label,
                     bake_error *err);

/* Writes a picture's image and label with bake_hdr_encode, as the table of codecs calls it. */
bool bake_hdr_encode_picture(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                             bake_error *err);

/* Reads a picture of any orientation, with or without run lengths, as RGB, and undoes EXPOSURE.
 * Fails for XYZE, or for a damaged file. */
bool bake_hdr_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
