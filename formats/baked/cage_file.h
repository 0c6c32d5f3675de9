/* The .cage file, which bake-formats(5) specifies: a header, a list of sections, and the cage's
 * arrays as they lie in memory. Opening one checks it and points the cage into its bytes, so a
 * mapped file needs no copy. The public bake_cage_open is defined with these functions. */
#ifndef BAKE_FORMATS_CAGE_FILE_H
#define BAKE_FORMATS_CAGE_FILE_H

#include "cage/cage.h"
#include "formats/io/table.h"

#define BAKE_CAGE_MAGIC "\211CAGE\r\n\032"
#define BAKE_KIND_CAGE "cage"

/* Writes a cage that has stencils into an empty buffer. The cage is not changed. Fails only for
 * lack of memory. */
bool bake_cage_encode(bake_bytes *file, bake_cage *cage, const bake_label *label, bake_error *err);

/* Opens a file as bake_cage_open does, and gives its label. On success the cage owns the bytes, and
 * `file` is left empty. */
bool bake_cage_take_file(bake_cage **cage, bake_label *label, bake_bytes *file, bake_error *err);

/* Fills a zeroed table (see formats/io/table.h) with a row for each frame and a texel for each
 * control vertex. Free the table even after a failure. */
bool bake_cage_decode_table(bake_table *table, const bake_bytes *file, bake_error *err);

/* Returns the label in the bytes of a file that bake_cage_open has accepted. */
bake_label bake_cage_label(const void *bytes);

#endif
