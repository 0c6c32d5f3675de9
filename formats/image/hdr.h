/* Radiance's RGBE pictures (Ward 1991, Real Pixels). */
#ifndef BAKE_FORMATS_HDR_H
#define BAKE_FORMATS_HDR_H

#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

#define BAKE_HDR_MAGIC "#?"

/* The image is RGB, from 0 to 1e30. */
bool bake_hdr_encode(bake_bytes *file, const bake_image *image, const bake_label *label,
                     bake_error *err);

/* Writes a picture's image and label with bake_hdr_encode, as the table of codecs calls it. */
bool bake_hdr_encode_picture(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                             bake_error *err);

/* Reads any orientation, with or without run lengths, and undoes EXPOSURE. */
bool bake_hdr_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
