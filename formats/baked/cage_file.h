/* The .cage file; bake-formats(5) specifies it. bake_cage_open is here too. */
#ifndef BAKE_FORMATS_CAGE_FILE_H
#define BAKE_FORMATS_CAGE_FILE_H

#include "cage/cage.h"
#include "formats/io/table.h"

#define BAKE_CAGE_MAGIC "\211CAGE\r\n\032"
#define BAKE_KIND_CAGE "cage"

/* Into an empty buffer. The cage needs stencils. */
bool bake_cage_encode(bake_bytes *file, bake_cage *cage, const bake_label *label, bake_error *err);

/* As bake_cage_open, but the cage takes the bytes if it succeeds. */
bool bake_cage_take_file(bake_cage **cage, bake_label *label, bake_bytes *file, bake_error *err);

/* A row for each frame, with a texel for each control vertex. */
bool bake_cage_decode_table(bake_table *table, const bake_bytes *file, bake_error *err);

/* Of a file that has opened. */
bake_label bake_cage_label(const void *bytes);

#endif
