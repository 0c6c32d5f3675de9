/* What bake_model_read chooses from. Each fills a zeroed model, which is to be freed even on
 * failure. Errors name the file. */
#ifndef BAKE_FORMATS_MODEL_SOURCES_H
#define BAKE_FORMATS_MODEL_SOURCES_H

#include "formats/model.h"

#define BAKE_NO_FACES "no faces"

bool bake_model_from_obj(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);
bool bake_model_from_assimp(bake_model *model, const char *path, uint32_t uv_set, bake_error *err);

#endif
