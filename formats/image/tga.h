/* Truevision TGA, 8 bits a channel. */
#ifndef BAKE_FORMATS_TGA_H
#define BAKE_FORMATS_TGA_H

#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

bool bake_tga_encode(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                     bake_error *err);
/* It has no signature, so this goes by whether its header makes sense. */
bool bake_tga_recognises(const bake_bytes *file, const char *path);
bool bake_tga_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
