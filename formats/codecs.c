/* Choosing a table's reader. Apart from table.c, so that not every tool links the image libraries.
 */
#include "formats/io/table.h"

#include "core/error.h"
#include "core/maths.h"
#include "formats/baked/cage_file.h"
#include "formats/baked/lights.h"
#include "formats/baked/strands.h"
#include "formats/codecs.h"
#include "formats/gltf/gltf_bake.h"
#include "formats/image/dds.h"
#include "formats/image/exr.h"
#include "formats/image/hdr.h"
#include "formats/image/jpeg.h"
#include "formats/image/ktx2.h"
#include "formats/image/png.h"
#include "formats/image/pnm.h"
#include "formats/image/tga.h"
#include "formats/image/tiff.h"
#include "formats/io/file.h"
#include "formats/io/text.h"
#include "formats/mesh/ply.h"

typedef bool decoder(bake_table *table, const bake_bytes *file, bake_error *err);

/* Harmonics as source code, or a PGM as text. */
static bool decode_text(bake_table *table, const bake_bytes *file, bake_error *err) {
    bake_bytes text;
    bool ok = bake_text_copy(&text, file, err);
    const bool is_source = bake_bytes_start_with(&text, BAKE_SOURCE_MAGIC);
    ok =
        ok &&
        (is_source || bake_is_pnm(&text) || BAKE_FAIL(err, DAMAGED, "its first line is damaged")) &&
        (is_source ? bake_lights_decode_source : bake_pnm_decode)(table, &text, err);
    bake_bytes_free(&text);
    return ok;
}

static decoder *decoder_for(const bake_bytes *file, const char *path) {
    const struct {
        const char *magic;
        decoder *decode;
    } formats[] = {
        {BAKE_PNG_MAGIC, bake_png_decode},         {BAKE_EXR_MAGIC, bake_exr_decode},
        {BAKE_HDR_MAGIC, bake_hdr_decode},         {BAKE_JPEG_MAGIC, bake_jpeg_decode},
        {BAKE_KTX2_MAGIC, bake_ktx2_decode},       {BAKE_DDS_MAGIC, bake_dds_decode},
        {BAKE_CAGE_MAGIC, bake_cage_decode_table}, {BAKE_STRANDS_MAGIC, bake_strands_decode_table},
    };
    for (size_t i = 0; i < BAKE_COUNT_OF(formats); i++) {
        if (bake_bytes_start_with(file, formats[i].magic)) {
            return formats[i].decode;
        }
    }
    if (bake_is_baked_gltf(file)) {
        return bake_gltf_decode_table;
    }
    if (bake_is_tiff(file)) {
        return bake_tiff_decode;
    }
    if (bake_is_pnm(file)) {
        return bake_pnm_decode;
    }
    /* An STL's header may hold anything, so the weak signs below do not count for one. */
    const bool is_stl = bake_has_extension(path, ".stl");
    if (bake_text_starts_with(file, BAKE_SOURCE_MAGIC) ||
        (bake_text_starts_with(file, "p2") && !is_stl)) {
        return decode_text;
    }
    if (bake_has_extension(path, ".json")) {
        return bake_lights_decode_json;
    }
    if (bake_has_extension(path, ".cage")) {
        return bake_cage_decode_table;
    }
    if (bake_has_extension(path, ".hair")) {
        return bake_strands_decode_table;
    }
    if (bake_is_ply(file)) {
        return bake_ply_decode;
    }
    return bake_has_extension(path, ".tga") || (bake_may_be_tga(file) && !is_stl) ? bake_tga_decode
                                                                                  : NULL;
}

bool bake_table_recognises(const bake_bytes *file, const char *path) {
    return decoder_for(file, path) != NULL;
}

bool bake_table_decode(bake_table *table, const bake_bytes *file, const char *path,
                       const bake_files *files, bake_error *err) {
    *table = (bake_table){.path = path, .files = files};
    decoder *decode = decoder_for(file, path);
    if (file->size == 0) {
        return BAKE_FAIL(err, DAMAGED, "%s: the file is empty", path);
    }
    if (!decode) {
        return BAKE_FAIL(err, UNSUPPORTED,
                         "%s: not a PNG, TGA, JPEG, TIFF, PGM, EXR, HDR, KTX2, DDS, PLY, .cage, "
                         ".hair or baked glTF file",
                         path);
    }
    if (!decode(table, file, err)) {
        bake_table_free(table);
        return BAKE_FAIL_IN(err, path);
    }
    return true;
}

bool bake_table_decode_image(bake_table *table, const bake_bytes *file, const char *path,
                             bake_error *err) {
    if (!bake_table_decode(table, file, path, NULL, err)) {
        return false;
    }
    const bool is_flat = !table->is_mesh && !table->is_cube;
    if (!is_flat) {
        bake_table_free(table);
    }
    return is_flat || BAKE_FAIL(err, UNSUPPORTED, "%s: not a flat image", path);
}

bool bake_table_decode_map(bake_table *map, const bake_table *mesh, size_t index, bake_error *err) {
    const bool ok =
        bake_table_decode_image(map, &mesh->maps.files[index], "an occlusion texture", err);
    map->path = mesh->path;
    return ok || BAKE_FAIL_IN(err, mesh->path);
}

bool bake_table_read(bake_table *table, const char *path, const bake_files *files,
                     bake_error *err) {
    bake_bytes file;
    *table = (bake_table){0};
    const bool ok = bake_file_read(&file, path, files, err) &&
                    bake_table_decode(table, &file, path, files, err);
    bake_bytes_free(&file);
    return ok;
}
