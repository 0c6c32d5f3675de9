/* The names of map files. A name that holds {material}, or {udim} or <UDIM>, stands for a file for
 * each material, or for each UDIM tile. */
#ifndef BAKE_AO_MAP_NAMES_H
#define BAKE_AO_MAP_NAMES_H

#include "formats/io/bytes.h"

bool ao_names_materials(const char *pattern);
bool ao_names_tiles(const char *pattern);

/* Replaces the contents of `path` with the pattern's file for one material and tile. */
void ao_expand_name(bake_bytes *path, const char *pattern, const char *material, int tile);

#endif
