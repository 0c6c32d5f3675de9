/* Khronos's KTX 2.0 container, for uncompressed images and cube maps with mip levels. Debian 12 has
 * no libktx, and the plain form is only a header, a description of the texel format, and the
 * texels. The label is the value of the key "bake". */
#ifndef BAKE_FORMATS_KTX2_H
#define BAKE_FORMATS_KTX2_H

#include "formats/image/packed.h"

#define BAKE_KTX2_MAGIC "\xABKTX 20\xBB\r\n\x1A\n"

/* Writes every face and level of the texture into the empty buffer `file`. Fails only for lack of
 * memory. */
bool bake_ktx2_encode(bake_bytes *file, const bake_packed_texture *texture, bake_error *err);

/* Reads every level as RGBA. Fails for an array, a volume, supercompression, a texel format that is
 * not a bake_encoding, or a file that is cut short. */
bool bake_ktx2_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
