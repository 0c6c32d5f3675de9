#ifndef BAKE_FORMATS_JPEG_H
#define BAKE_FORMATS_JPEG_H

#include "formats/io/table.h"

#define BAKE_JPEG_MAGIC "\xFF\xD8\xFF"

bool bake_jpeg_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
