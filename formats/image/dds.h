/* Uncompressed images and cube maps in DDS, with the DX10 header. */
#ifndef BAKE_FORMATS_DDS_H
#define BAKE_FORMATS_DDS_H

#include "formats/image/packed.h"

#define BAKE_DDS_MAGIC "DDS "

bool bake_dds_encode(bake_bytes *file, const bake_packed_texture *texture, bake_error *err);
bool bake_dds_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
