#include "formats/codecs.h"

#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "formats/baked/cage_file.h"
#include "formats/baked/hair_tables.h"
#include "formats/baked/lights.h"
#include "formats/baked/strands.h"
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
#include "formats/mesh/cage_read.h"
#include "formats/mesh/model_sources.h"
#include "formats/mesh/obj.h"
#include "formats/mesh/ply.h"

#include <stdio.h>
#include <string.h>

static bool recognise_ply(const bake_bytes *file, const char *path) {
    (void)path;
    return bake_is_ply(file);
}

static bool recognise_baked_gltf(const bake_bytes *file, const char *path) {
    (void)path;
    return bake_is_baked_gltf(file);
}

static bool recognise_source(const bake_bytes *file, const char *path) {
    (void)path;
    return bake_text_starts_with(file, BAKE_SOURCE_MAGIC);
}

/* An editor may have changed the encoding, line ends or indentation of source code. */
static bool decode_source(bake_table *table, const bake_bytes *file, bake_error *err) {
    bake_bytes text;
    bool ok = bake_text_copy(&text, file, err);
    if (ok && !bake_bytes_start_with(&text, BAKE_SOURCE_MAGIC)) {
        ok = BAKE_FAIL(err, DAMAGED, "its first line is damaged");
    }
    ok = ok && bake_lights_decode_source(table, &text, err);
    bake_bytes_free(&text);
    return ok;
}

enum { FOR_FLAT_OUTPUTS = BAKE_FOR_PICTURES | BAKE_FOR_TEXTURES | BAKE_FOR_PREVIEWS };

/* Messages list formats in this order. Where two rows match a file equally well, the first wins. */
static const bake_codec codecs[] = {
    {.name = "PNG",
     .extensions = {".png"},
     .uses = FOR_FLAT_OUTPUTS | BAKE_FOR_HEIGHTS,
     .signature = BAKE_PNG_MAGIC,
     .decode = bake_png_decode,
     .encode = bake_png_encode,
     .depths = {8, 16},
     .has_integers = true},
    {.name = "TGA",
     .extensions = {".tga"},
     .uses = FOR_FLAT_OUTPUTS | BAKE_FOR_HEIGHTS,
     .recognises = bake_tga_recognises,
     .certainty = BAKE_MATCH_PLAUSIBLE,
     .decode = bake_tga_decode,
     .encode = bake_tga_encode,
     .depths = {8},
     .has_integers = true},
    {.name = "JPEG",
     .extensions = {".jpg", ".jpeg"},
     .uses = BAKE_FOR_PREVIEWS | BAKE_FOR_HEIGHTS,
     .signature = BAKE_JPEG_MAGIC,
     .decode = bake_jpeg_decode,
     .encode = bake_jpeg_encode,
     .depths = {8},
     .has_integers = true,
     .is_rgb_only = true,
     .is_lossy = true},
    {.name = "TIFF",
     .extensions = {".tif", ".tiff"},
     .uses = BAKE_FOR_HEIGHTS,
     .recognises = bake_tiff_recognises,
     .certainty = BAKE_MATCH_CERTAIN,
     .decode = bake_tiff_decode},
    {.name = "PGM",
     .extensions = {".pgm"},
     .uses = BAKE_FOR_HEIGHTS,
     .recognises = bake_pnm_recognises,
     .certainty = BAKE_MATCH_CERTAIN,
     .decode = bake_pnm_decode},
    {.name = "EXR",
     .extensions = {".exr"},
     .uses = FOR_FLAT_OUTPUTS | BAKE_FOR_SKIES | BAKE_FOR_HEIGHTS,
     .signature = BAKE_EXR_MAGIC,
     .decode = bake_exr_decode,
     .encode = bake_exr_encode,
     .depths = {16, 32},
     .has_floats = true},
    {.name = "HDR",
     .extensions = {".hdr"},
     .uses = BAKE_FOR_SKIES,
     .signature = BAKE_HDR_MAGIC,
     .decode = bake_hdr_decode,
     .encode = bake_hdr_encode_picture,
     .depths = {8},
     .has_floats = true,
     .is_rgb_only = true},
    {.name = "KTX2",
     .extensions = {".ktx2"},
     .uses = BAKE_FOR_TEXTURES | BAKE_FOR_SKIES,
     .signature = BAKE_KTX2_MAGIC,
     .decode = bake_ktx2_decode,
     .encode_levels = bake_ktx2_encode,
     .depths = {8, 16, 32},
     .has_integers = true,
     .has_floats = true},
    {.name = "DDS",
     .extensions = {".dds"},
     .uses = BAKE_FOR_TEXTURES | BAKE_FOR_SKIES,
     .signature = BAKE_DDS_MAGIC,
     .decode = bake_dds_decode,
     .encode_levels = bake_dds_encode,
     .depths = {8, 16, 32},
     .has_integers = true,
     .has_floats = true},
    {.name = "raw 16-bit heights",
     .extensions = {".r16", ".raw"},
     .uses = BAKE_FOR_HEIGHTS,
     .depths = {16}},
    {.name = "raw float heights", .extensions = {".r32"}, .uses = BAKE_FOR_HEIGHTS, .depths = {32}},
    {.name = "PLY",
     .extensions = {".ply"},
     .recognises = recognise_ply,
     .certainty = BAKE_MATCH_LIKELY,
     .decode = bake_ply_decode},
    {.name = ".cage",
     .extensions = {".cage"},
     .signature = BAKE_CAGE_MAGIC,
     .goes_by_name = true,
     .decode = bake_cage_decode_table,
     .is_model = bake_is_cage_file,
     .read_model = bake_model_from_cage},
    {.name = ".hair",
     .extensions = {".hair"},
     .signature = BAKE_STRANDS_MAGIC,
     .goes_by_name = true,
     .decode = bake_strands_decode_table},
    /* Any glTF is a mesh, but only one that holds a bake is a table. */
    {.name = "baked glTF",
     .extensions = {".glb", ".gltf"},
     .recognises = recognise_baked_gltf,
     .certainty = BAKE_MATCH_CERTAIN,
     .decode = bake_gltf_decode_table,
     .is_model = bake_is_gltf_file,
     .read_model = bake_model_from_gltf},
    {.name = "harmonics as source code",
     .extensions = {".h", ".glsl"},
     .recognises = recognise_source,
     .certainty = BAKE_MATCH_CERTAIN,
     .decode = decode_source,
     .is_unlisted = true},
    {.name = "harmonics as JSON",
     .extensions = {".json"},
     .goes_by_name = true,
     .decode = bake_lights_decode_json,
     .is_unlisted = true},
    {.name = "OBJ or PLY mesh",
     .extensions = {".obj", ".ply"},
     .is_model = bake_reads_as_obj,
     .read_model = bake_model_from_obj},
    /* This row takes every mesh that is left, so it stays the last. */
    {.name = "any mesh that assimp reads", .read_model = bake_model_from_assimp},
};

static const bake_codec *const codecs_end = codecs + BAKE_COUNT_OF(codecs);

static bool has_extension_of(const bake_codec *codec, const char *path) {
    for (size_t i = 0; i < BAKE_MAX_EXTENSIONS && codec->extensions[i]; i++) {
        if (bake_has_extension(path, codec->extensions[i])) {
            return true;
        }
    }
    return false;
}

const bake_codec *bake_codec_named(const char *path, uint32_t uses) {
    for (const bake_codec *codec = codecs; codec < codecs_end; codec++) {
        if ((codec->uses & uses) && has_extension_of(codec, path)) {
            return codec;
        }
    }
    return NULL;
}

const bake_codec *bake_codec_of_model(const char *path, const bake_files *files) {
    const bake_codec *codec = codecs;
    while (!codec->read_model || (codec->is_model && !codec->is_model(path, files))) {
        codec++;
    }
    return codec;
}

static bake_certainty match(const bake_codec *codec, const bake_bytes *file, const char *path) {
    if (codec->signature && bake_bytes_start_with(file, codec->signature)) {
        return BAKE_MATCH_CERTAIN;
    }
    if (codec->recognises && codec->recognises(file, path)) {
        return codec->certainty;
    }
    return codec->goes_by_name && has_extension_of(codec, path) ? BAKE_MATCH_NAMED
                                                                : BAKE_MATCH_NONE;
}

/* Returns the codec that decodes the file, or NULL. */
static const bake_codec *best_match(const bake_bytes *file, const char *path) {
    const bake_codec *best = NULL;
    bake_certainty most = BAKE_MATCH_NONE;
    for (const bake_codec *codec = codecs; codec < codecs_end && most < BAKE_MATCH_CERTAIN;
         codec++) {
        const bake_certainty certainty = match(codec, file, path);
        if (certainty > most) {
            best = codec;
            most = certainty;
        }
    }
    return best;
}

/* Joins words as "a, b or c". */
static bake_word_list join(const char *const *words, size_t count) {
    bake_word_list list = {""};
    for (size_t i = 0; i < count; i++) {
        const size_t used = strlen(list.text);
        const char *separator = i + 1 == count ? " or " : ", ";
        (void)snprintf(list.text + used, sizeof list.text - used, "%s%s", i ? separator : "",
                       words[i]);
    }
    return list;
}

bake_word_list bake_codec_extensions(uint32_t uses) {
    const char *words[BAKE_COUNT_OF(codecs)];
    size_t count = 0;
    for (const bake_codec *codec = codecs; codec < codecs_end; codec++) {
        if (codec->uses & uses) {
            words[count++] = codec->extensions[0];
        }
    }
    return join(words, count);
}

static bake_word_list decoded_formats(void) {
    const char *words[BAKE_COUNT_OF(codecs)];
    size_t count = 0;
    for (const bake_codec *codec = codecs; codec < codecs_end; codec++) {
        if (codec->decode && !codec->is_unlisted) {
            words[count++] = codec->name;
        }
    }
    return join(words, count);
}

bool bake_codec_check_depth(const bake_codec *codec, const char *path, uint32_t depth,
                            bake_error *err) {
    char numbers[BAKE_MAX_DEPTHS][sizeof "4294967295"];
    const char *words[BAKE_MAX_DEPTHS];
    size_t count = 0;
    for (; count < BAKE_MAX_DEPTHS && codec->depths[count]; count++) {
        if (depth == 0 || depth == codec->depths[count]) {
            return true;
        }
        (void)snprintf(numbers[count], sizeof numbers[count], "%u", codec->depths[count]);
        words[count] = numbers[count];
    }
    const bake_word_list depths = join(words, count);
    return BAKE_FAIL(err, USAGE, "%s: %s has %s bits a channel, not %u", path, codec->name,
                     depths.text, depth);
}

uint32_t bake_codec_greatest_depth(const bake_codec *codec) {
    uint32_t greatest = 0;
    for (size_t i = 0; i < BAKE_MAX_DEPTHS; i++) {
        greatest = BAKE_MAX(greatest, codec->depths[i]);
    }
    return greatest;
}

bool bake_codec_encode(bake_bytes *file, const bake_codec *codec, const bake_picture *picture,
                       const char *path, const bake_run *run, bake_error *err) {
    if (!bake_codec_check_depth(codec, path, picture->depth, err)) {
        return false;
    }
    bake_picture settled = *picture;
    settled.depth = picture->depth ? picture->depth : codec->depths[0];
    if (!codec->encode(file, &settled, run, err) || !bake_bytes_check(file, err)) {
        return BAKE_FAIL_IN(err, path);
    }
    return true;
}

bool bake_table_recognises(const bake_bytes *file, const char *path) {
    return best_match(file, path) != NULL;
}

/* Fills a table that has only its path, files and thread count. */
static bool decode(bake_table *table, const bake_bytes *file, bake_error *err) {
    const char *path = table->path;
    if (file->size == 0) {
        return BAKE_FAIL(err, DAMAGED, "%s: the file is empty", path);
    }
    const bake_codec *codec = best_match(file, path);
    if (!codec) {
        const bake_word_list formats = decoded_formats();
        return BAKE_FAIL(err, UNSUPPORTED, "%s: not a %s file", path, formats.text);
    }
    if (!codec->decode(table, file, err)) {
        bake_table_free(table);
        return BAKE_FAIL_IN(err, path);
    }
    return true;
}

bool bake_table_decode(bake_table *table, const bake_bytes *file, const char *path,
                       const bake_files *files, bake_error *err) {
    *table = (bake_table){.path = path, .files = files, .thread_count = 1};
    return decode(table, file, err);
}

bool bake_table_decode_image(bake_table *table, const bake_bytes *file, const char *path,
                             bake_error *err) {
    if (!bake_table_decode(table, file, path, NULL, err)) {
        return false;
    }
    if (table->is_mesh || table->is_cube) {
        bake_table_free(table);
        return BAKE_FAIL(err, UNSUPPORTED, "%s: not a flat image", path);
    }
    return true;
}

bool bake_table_decode_map(bake_table *map, const bake_table *mesh, size_t index, bake_error *err) {
    const bool ok =
        bake_table_decode_image(map, &mesh->maps.files[index], "an occlusion texture", err);
    map->path = mesh->path;
    return ok || BAKE_FAIL_IN(err, mesh->path);
}

bool bake_table_read(bake_table *table, const char *path, const bake_files *files,
                     uint32_t thread_count, bake_error *err) {
    bake_bytes file;
    *table = (bake_table){.path = path, .files = files, .thread_count = thread_count};
    const bool ok = bake_file_read(&file, path, files, err) && decode(table, &file, err);
    bake_bytes_free(&file);
    return ok;
}

void bake_table_unpack(bake_table *table) {
    bake_hair_unpack(table);
    for (size_t level = 0; table->is_integer && level <= table->mip_count; level++) {
        const bake_image *image = bake_table_level(table, level);
        for (uint32_t c = 0; c < image->channel_count; c++) {
            const bake_packing packing = bake_label_packing(&table->label, c);
            for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
                float *value = bake_texel(image, i, 0) + c;
                *value = (*value - packing.bias) / packing.scale;
            }
        }
    }
    table->is_integer = false;
}
