/* OpenEXR. */
#ifndef BAKE_FORMATS_EXR_H
#define BAKE_FORMATS_EXR_H

#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

#define BAKE_EXR_MAGIC "\x76\x2F\x31\x01"

bool bake_exr_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err);
bool bake_exr_decode(bake_table *table, const bake_bytes *file, bake_error *err);

/* What bake_exr_decode falls back on. */
bool bake_exr_decode_rgba(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
