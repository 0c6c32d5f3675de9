/* Reading a file into a bake_obj, from an OBJ or a PLY. The content decides before the name does,
 * so a PLY that is named .obj is still read. */
#include "core/error.h"
#include "formats/io/file.h"
#include "formats/mesh/ply.h"

bool bake_reads_as_obj(const char *path, const bake_files *files) {
    return bake_has_extension(path, ".obj") || bake_has_extension(path, ".ply") ||
           bake_file_starts_with(path, "ply\n", files);
}

static bool read_ply(bake_obj *obj, const bake_source *source, const bake_run *run,
                     bake_error *err) {
    bool is_read = false;
    if (!bake_ply_read_blocks(obj, &is_read, source, run, err)) {
        return false;
    }
    bake_bytes file = {0};
    const bool ok = is_read || (bake_source_read(&file, source, 0, source->size, err) &&
                                bake_ply_parse(obj, &file, err));
    bake_bytes_free(&file);
    return ok;
}

static bool read_source(bake_obj *obj, const bake_source *source, const char *path,
                        const bake_run *run, bake_error *err) {
    enum { START_SIZE = 4096 };
    if (source->size == 0) {
        return BAKE_FAIL(err, DAMAGED, "the file is empty");
    }
    bake_bytes start = {0};
    const bool ok = bake_source_read(&start, source, 0, START_SIZE, err);
    const bool is_ply = bake_is_ply(&start) || !bake_has_extension(path, ".obj");
    bake_bytes_free(&start);
    return ok && (is_ply ? read_ply(obj, source, run, err)
                         : bake_obj_parse(obj, source, BAKE_OBJ_PIECE_SIZE, run, err));
}

bool bake_obj_read(bake_obj *obj, const char *path, const bake_files *files, const bake_run *run,
                   bake_error *err) {
    *obj = (bake_obj){0};
    bake_source source;
    if (!bake_source_open(&source, path, files, err)) {
        return false;
    }
    const bool ok = read_source(obj, &source, path, run, err);
    bake_source_close(&source);
    return ok || BAKE_FAIL_IN(err, path);
}
