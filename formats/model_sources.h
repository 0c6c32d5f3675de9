/* What bake_model_read chooses from. Each fills a zeroed model, which is to be freed even on
 * failure. Errors name the file. */
#ifndef BAKE_FORMATS_MODEL_SOURCES_H
#define BAKE_FORMATS_MODEL_SOURCES_H

#include "formats/model.h"

#define BAKE_NO_FACES "no faces"

bool bake_model_from_obj(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);
bool bake_model_from_assimp(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);
bool bake_model_from_cage(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);

/* The same, but each polygon is a fan from its first corner, and its size is added to face_sizes as
 * a uint32_t. */
bool bake_fans_from_assimp(bake_model *model, bake_bytes *face_sizes, const char *path,
                           uint32_t uv_set, bake_error *err);

#endif
