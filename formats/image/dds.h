/* Direct3D's DDS container, for uncompressed images and cube maps with mip levels. Only the form
 * with the DX10 header is written and read, since that names its texel format. DDS has no place for
 * metadata, so the start of the label goes in the header's 44 reserved bytes. */
#ifndef BAKE_FORMATS_DDS_H
#define BAKE_FORMATS_DDS_H

#include "formats/image/packed.h"

#define BAKE_DDS_MAGIC "DDS "

/* Writes every face and level of the texture into the empty buffer `file`. Fails only for lack of
 * memory. */
bool bake_dds_encode(bake_bytes *file, const bake_packed_texture *texture, bake_error *err);

/* Reads every level as RGBA. Fails for an array, a volume, a texel format that is not a
 * bake_encoding, or a file that is cut short. */
bool bake_dds_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
