/* Reading a file into a bake_obj, from an OBJ or a PLY. The content decides before the name does,
 * so a PLY that is named .obj is still read. */
#include "core/error.h"
#include "formats/io/file.h"
#include "formats/mesh/ply.h"

bool bake_reads_as_obj(const char *path, const bake_files *files) {
    return bake_has_extension(path, ".obj") || bake_has_extension(path, ".ply") ||
           bake_file_starts_with(path, "ply\n", files);
}

bool bake_obj_read(bake_obj *obj, bake_bytes *text, const char *path, const bake_files *files,
                   bake_error *err) {
    *obj = (bake_obj){0};
    if (!bake_file_read(text, path, files, err)) {
        return false;
    }
    const bool is_ply = bake_is_ply(text) || !bake_has_extension(path, ".obj");
    const bool ok = (text->size > 0 || BAKE_FAIL(err, DAMAGED, "the file is empty")) &&
                    (is_ply ? bake_ply_parse(obj, text, err) : bake_obj_parse(obj, text, err));
    if (is_ply) {
        bake_bytes_free(text);
    }
    return ok || BAKE_FAIL_IN(err, path);
}
