/* Choosing a mesh's reader. */
#include "formats/cage_read.h"

#include "formats/model_sources.h"

bool bake_model_read(bake_model *model, const char *path, uint32_t uv_set, bake_error *err) {
    *model = (bake_model){0};
    bool ok = false;
    if (bake_is_cage_file(path)) {
        ok = bake_model_from_cage(model, path, uv_set, err);
    } else if (bake_is_gltf_file(path)) {
        ok = bake_model_from_gltf(model, path, uv_set, err);
    } else if (bake_reads_as_obj(path)) {
        ok = bake_model_from_obj(model, path, uv_set, err);
    } else {
        ok = bake_model_from_assimp(model, path, uv_set, err);
    }
    if (!ok) {
        bake_model_free(model);
    }
    return ok;
}
