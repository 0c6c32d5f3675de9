/* PNG. Values pass as they are stored: no gamma is written or applied. */
#ifndef BAKE_FORMATS_PNG_H
#define BAKE_FORMATS_PNG_H

#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

#define BAKE_PNG_MAGIC "\x89PNG\r\n\x1A\n"

bool bake_png_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err);
bool bake_png_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
