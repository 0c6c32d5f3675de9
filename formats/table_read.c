/* Apart from table.c, so that only tools that read images link the image libraries. */
#include "formats/table.h"

#include "core/error.h"
#include "formats/exr.h"
#include "formats/file.h"
#include "formats/ply.h"
#include "formats/png.h"
#include "formats/tga.h"

typedef bool decoder(bake_table *table, const bake_bytes *file, bake_error *err);

static decoder *decoder_for(const bake_bytes *file, const char *path) {
    if (bake_bytes_start_with(file, BAKE_PNG_MAGIC)) {
        return bake_png_decode;
    }
    if (bake_bytes_start_with(file, BAKE_EXR_MAGIC)) {
        return bake_exr_decode;
    }
    if (bake_is_ply(file)) {
        return bake_ply_decode;
    }
    return bake_has_extension(path, ".tga") ? bake_tga_decode : NULL;
}

bool bake_table_recognises(const bake_bytes *file, const char *path) {
    return decoder_for(file, path) != NULL;
}

bool bake_table_decode(bake_table *table, const bake_bytes *file, const char *path,
                       bake_error *err) {
    *table = (bake_table){0};
    decoder *decode = decoder_for(file, path);
    if (file->size == 0) {
        return BAKE_FAIL(err, "%s: the file is empty", path);
    }
    if (!decode) {
        return BAKE_FAIL(err, "%s: not a PNG, TGA, EXR or PLY file", path);
    }
    if (!decode(table, file, err)) {
        bake_table_free(table);
        return BAKE_FAIL_IN(err, path);
    }
    return true;
}

bool bake_table_read(bake_table *table, const char *path, bake_error *err) {
    bake_bytes file;
    *table = (bake_table){0};
    const bool ok = bake_file_read(&file, path, err) && bake_table_decode(table, &file, path, err);
    bake_bytes_free(&file);
    return ok;
}
