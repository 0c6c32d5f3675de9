/* Running assimp, with every file that it opens passing through here. */
#ifndef BAKE_FORMATS_IMPORT_H
#define BAKE_FORMATS_IMPORT_H

#include "formats/io/file.h"
#include "formats/io/lazy.h"

/* For use once there is a scene. */
#define BAKE_ASSIMP(function) BAKE_LAZY(BAKE_SONAME_ASSIMP, function)

struct aiScene;

/* Returns a checked scene for aiReleaseImport, or NULL with the cause. Appends to
 * opened_files the path of each file that was read, with its closing zero. */
const struct aiScene *bake_import(bake_bytes *opened_files, const char *path,
                                  const bake_files *files, bool triangulate, bake_error *err);

#endif
