/* Choosing the codec that reads a file. */
#ifndef BAKE_FORMATS_CODECS_H
#define BAKE_FORMATS_CODECS_H

#include "formats/io/table.h"

/* Goes by the content, and by the name only for TGA and JSON, which have no signature. */
bool bake_table_recognises(const bake_bytes *file, const char *path);
bool bake_table_decode(bake_table *table, const bake_bytes *file, const char *path,
                       const bake_files *files, bake_error *err);
bool bake_table_decode_image(bake_table *table, const bake_bytes *file, const char *path,
                             bake_error *err);
bool bake_table_read(bake_table *table, const char *path, const bake_files *files, bake_error *err);

/* Decodes one of a mesh's maps. Errors name the mesh's file. */
bool bake_table_decode_map(bake_table *map, const bake_table *mesh, size_t index, bake_error *err);

#endif
