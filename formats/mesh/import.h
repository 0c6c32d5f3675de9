/* Running assimp, which is loaded on first use. Every file that it opens passes through our own
 * callbacks, so that it honours the caller's bake_files, its side files are recorded, and text that
 * it would misread or hang on is repaired or refused first. */
#ifndef BAKE_FORMATS_IMPORT_H
#define BAKE_FORMATS_IMPORT_H

#include "formats/io/file.h"
#include "formats/io/lazy.h"

#include <assimp/cimport.h>
#include <assimp/material.h>

#define BAKE_ASSIMP_FUNCTIONS(F)                                                                   \
    F(aiCreatePropertyStore)                                                                       \
    F(aiGetErrorString)                                                                            \
    F(aiGetMaterialColor)                                                                          \
    F(aiGetMaterialString)                                                                         \
    F(aiImportFileExWithProperties)                                                                \
    F(aiIsExtensionSupported)                                                                      \
    F(aiReleaseImport)                                                                             \
    F(aiReleasePropertyStore)                                                                      \
    F(aiSetImportPropertyInteger)
BAKE_LAZY_LIBRARY(bake_assimp, BAKE_SONAME_ASSIMP, BAKE_ASSIMP_FUNCTIONS)

/* Returns a scene that assimp has validated, which the caller frees with aiReleaseImport; or NULL,
 * with an error that names the file. Appends to opened_files the path of each file that was read,
 * with its closing zero. With a scene, `assimp` has been given the library's functions. */
const struct aiScene *bake_import(bake_assimp *assimp, bake_bytes *opened_files, const char *path,
                                  const bake_files *files, bool triangulate, bake_error *err);

#endif
