/* Netpbm's PGM and PPM, binary or plain. */
#ifndef BAKE_FORMATS_PNM_H
#define BAKE_FORMATS_PNM_H

#include "formats/io/table.h"

bool bake_pnm_recognises(const bake_bytes *file, const char *path);

/* The integers are kept, in 8 or 16 bits: they are not stretched to the file's own maximum, which
 * differs between the tiles of one terrain. */
bool bake_pnm_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
