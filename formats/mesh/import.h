/* Running assimp, which is loaded on first use. Every file that it opens passes through our own
 * callbacks, so that it honours the caller's bake_files, its side files are recorded, and text that
 * it would misread or hang on is repaired or refused first. */
#ifndef BAKE_FORMATS_IMPORT_H
#define BAKE_FORMATS_IMPORT_H

#include "formats/io/file.h"
#include "formats/io/lazy.h"

/* Gives one of assimp's functions. Use it only after bake_import has returned a scene. */
#define BAKE_ASSIMP(function) BAKE_LAZY(BAKE_SONAME_ASSIMP, function)

struct aiScene;

/* Returns a scene that assimp has validated, which the caller frees with aiReleaseImport; or NULL,
 * with an error that names the file. Appends to opened_files the path of each file that was read,
 * with its closing zero. */
const struct aiScene *bake_import(bake_bytes *opened_files, const char *path,
                                  const bake_files *files, bool triangulate, bake_error *err);

#endif
