/* Reads Netpbm's PGM and PPM, binary or plain, in which terrain tools export heights. The reader is
 * our own, so that it takes the plain forms and notices a file that is cut short. */
#ifndef BAKE_FORMATS_PNM_H
#define BAKE_FORMATS_PNM_H

#include "formats/io/table.h"

/* Returns whether the file starts as a PGM or a PPM does, or as a plain PGM that an editor has
 * saved in another encoding. */
bool bake_pnm_recognises(const bake_bytes *file, const char *path);

/* Reads the image as Y or RGB. Values are divided by 255 or 65535, and not by the file's own
 * maximum, which differs between the tiles of one terrain. Fails for a damaged file. */
bool bake_pnm_decode(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
