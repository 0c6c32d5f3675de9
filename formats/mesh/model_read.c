/* Reads a mesh file of any format, with the reader that the table of codecs picks for it. The
 * readers leave a failed model for their caller to free, which happens here. */
#include "formats/mesh/model.h"

#include "formats/codecs.h"

bool bake_model_read_for(bake_model *model, const char *path, const bake_files *files,
                         const bake_run *run, const bake_model_use *use, bake_error *err) {
    *model =
        (bake_model){.use = *use, .files = files, .run.thread_count = run ? run->thread_count : 0};
    const bool ok = bake_codec_of_model(path, files)->read_model(model, path, use->uv_set, err);
    if (!ok) {
        bake_model_free(model);
    }
    return ok;
}

bool bake_model_read(bake_model *model, const char *path, const bake_files *files,
                     const bake_run *run, uint32_t uv_set, bake_error *err) {
    return bake_model_read_for(model, path, files, run, &(bake_model_use){uv_set}, err);
}
