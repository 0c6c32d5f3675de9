/* Choosing a mesh's reader. */
#include "formats/mesh/cage_read.h"

#include "formats/mesh/model_sources.h"

bool bake_model_read(bake_model *model, const char *path, const bake_files *files, uint32_t uv_set,
                     bake_error *err) {
    *model = (bake_model){.files = files};
    bool ok = false;
    if (bake_is_cage_file(path, files)) {
        ok = bake_model_from_cage(model, path, uv_set, err);
    } else if (bake_is_gltf_file(path, files)) {
        ok = bake_model_from_gltf(model, path, uv_set, err);
    } else if (bake_reads_as_obj(path, files)) {
        ok = bake_model_from_obj(model, path, uv_set, err);
    } else {
        ok = bake_model_from_assimp(model, path, uv_set, err);
    }
    if (!ok) {
        bake_model_free(model);
    }
    return ok;
}
