/* Running assimp, with every file that it opens passing through here. */
#ifndef BAKE_FORMATS_IMPORT_H
#define BAKE_FORMATS_IMPORT_H

#include "formats/bytes.h"

struct aiScene;

/* Returns a checked scene for aiReleaseImport, or NULL with the cause. Appends to
 * opened_files the path of each file that was read, with its closing zero. */
const struct aiScene *bake_import(bake_bytes *opened_files, const char *path, bool triangulate,
                                  bake_error *err);

#endif
