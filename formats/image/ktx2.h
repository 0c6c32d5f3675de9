/* Uncompressed images and cube maps in Khronos's KTX 2.0. */
#ifndef BAKE_FORMATS_KTX2_H
#define BAKE_FORMATS_KTX2_H

#include "formats/image/packed.h"

#define BAKE_KTX2_MAGIC "\xABKTX 20\xBB\r\n\x1A\n"

bool bake_ktx2_encode(bake_bytes *file, const bake_packed_texture *texture, bake_error *err);
bool bake_ktx2_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
