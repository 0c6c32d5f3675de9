/* What bake_model_read chooses from. Each fills a zeroed model, which is to be freed even on
 * failure. Errors name the file. */
#ifndef BAKE_FORMATS_MODEL_SOURCES_H
#define BAKE_FORMATS_MODEL_SOURCES_H

#include "formats/mesh/model.h"

#define BAKE_NO_FACES "no faces"

bool bake_model_from_obj(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);
bool bake_model_from_assimp(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);
bool bake_model_from_cage(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);
bool bake_model_from_gltf(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);

/* The later steps of that. Their errors do not name the file. */
bool bake_model_of_gltf_bytes(bake_model *model, const bake_bytes *file, const char *path,
                              uint32_t uv_set, bake_error *err);
bool bake_model_of_document(bake_model *model, uint32_t uv_set, bake_error *err);

/* Gives the parts the looks that a .mtl has for them. One that cannot be read gives none. */
bool bake_model_apply_library(const bake_model *model, const char *path, bake_error *err);

/* As from assimp, but each polygon is a fan from its first corner, and its size is added to
 * face_sizes as a uint32_t. */
bool bake_fans_from_assimp(bake_model *model, bake_bytes *face_sizes, const char *path,
                           uint32_t uv_set, bake_error *err);

#endif
