/* The one table of file formats. A row, or codec, says how a container is recognised, which
 * functions read and write it, and what it can hold. Everything that picks a format by a file's
 * content or name asks this table, so a new container is one row in codecs.c and one file. */
#ifndef BAKE_FORMATS_CODECS_H
#define BAKE_FORMATS_CODECS_H

#include "formats/image/packed.h"
#include "formats/image/picture_rows.h"
#include "formats/io/table.h"

struct bake_model;

/* What a file name with a codec's extension is accepted for. These are bits. */
typedef enum bake_codec_use {
    /* Output: one level of baked values. */
    BAKE_FOR_PICTURES = 1,
    /* Output: baked values for a GPU, with mip levels where the container holds them. */
    BAKE_FOR_TEXTURES = 2,
    /* Output: a picture that only people look at, such as a screenshot or a plot. */
    BAKE_FOR_PREVIEWS = 4,
    /* Output: radiance, as a cube map or as one image of a sky. */
    BAKE_FOR_SKIES = 8,
    /* Input: a height map. */
    BAKE_FOR_HEIGHTS = 16
} bake_codec_use;

/* How sure it is that a file is in a codec's format. The surest codec reads the file. */
typedef enum bake_certainty {
    BAKE_MATCH_NONE,
    /* The format has no signature, but nothing speaks against it. */
    BAKE_MATCH_PLAUSIBLE,
    /* The file starts with a short word that other files might start with too. */
    BAKE_MATCH_LIKELY,
    /* The file has the extension of a codec that goes by name. */
    BAKE_MATCH_NAMED,
    BAKE_MATCH_CERTAIN
} bake_certainty;

enum { BAKE_MAX_EXTENSIONS = 2, BAKE_MAX_DEPTHS = 3 };

/* A member is zero where it does not apply. */
typedef struct bake_codec {
    /* What messages call the format. */
    const char *name;
    /* Each includes its dot. Messages list only the first. */
    const char *extensions[BAKE_MAX_EXTENSIONS];
    /* Bits of bake_codec_use. */
    uint32_t uses;

    /* The bytes that every such file starts with. They make a match certain. */
    const char *signature;
    /* Tests a file whose format has no fixed signature. `certainty` is what a pass is worth. */
    bool (*recognises)(const bake_bytes *file, const char *path);
    bake_certainty certainty;
    /* Whether the extension is enough to pick the codec. */
    bool goes_by_name;
    /* Whether the format is left out of the list that an unrecognised file's error gives. */
    bool is_unlisted;
    /* Fills a table that is zeroed but for `path`, `files` and `thread_count`. The caller frees the
     * table even after a failure, and adds the file's name to the error. */
    bool (*decode)(bake_table *table, const bake_bytes *file, bake_error *err);

    /* Tests whether read_model is the reader for a path. NULL accepts every path. */
    bool (*is_model)(const char *path, const bake_files *files);
    /* Reads the file as a mesh; see formats/mesh/model_sources.h. */
    bool (*read_model)(struct bake_model *model, const char *path, uint32_t uv_set,
                       bake_error *err);

    /* Writes one image, whose depth is one of `depths`, into an empty buffer. */
    bool (*encode)(bake_bytes *file, const bake_picture *picture, const bake_run *run,
                   bake_error *err);
    /* Set instead of `encode` for a container that holds mip levels and cube maps. */
    bool (*encode_levels)(bake_bytes *file, const bake_packed_texture *texture, bake_error *err);
    /* The bits in a channel that can be written, in rising order. The first is the default. For a
     * raw height map, which has no header and so no `decode`, it is the bits in a height. */
    uint32_t depths[BAKE_MAX_DEPTHS];
    /* Whether channels can be written as integers that stand for 0 to 1, and as floats. */
    bool has_integers, has_floats;
    /* Whether the file holds only RGB, with neither a grey form nor alpha. */
    bool is_rgb_only;
    /* Whether compression changes the values. Baked data is never written to such a file. */
    bool is_lossy;
} bake_codec;

/* Returns the codec that has the path's extension, in any case, and one of the `uses`; or NULL. */
const bake_codec *bake_codec_named(const char *path, uint32_t uses);

/* Returns the first codec that reads the file as a mesh. The last row takes any file, so the result
 * is never NULL. */
const bake_codec *bake_codec_of_model(const char *path, const bake_files *files);

/* Words for a message, such as ".png, .tga or .exr". */
typedef struct bake_word_list {
    char text[256];
} bake_word_list;

/* Lists the extensions of the codecs that have one of the `uses`. */
bake_word_list bake_codec_extensions(uint32_t uses);

/* Fails with a usage error, which names the path, unless `depth` is 0 or one of the codec's. */
bool bake_codec_check_depth(const bake_codec *codec, const char *path, uint32_t depth,
                            bake_error *err);

/* Returns the greatest of the codec's depths. */
uint32_t bake_codec_greatest_depth(const bake_codec *codec);

/* Writes a picture into the empty buffer `file` with the codec's `encode`. A depth of 0 becomes the
 * codec's default. Fails for a depth that the codec lacks, or for lack of memory. Errors name the
 * path. */
bool bake_codec_encode(bake_bytes *file, const bake_codec *codec, const bake_picture *picture,
                       const char *path, const bake_run *run, bake_error *err);

/* Returns whether some codec would try to decode the file. The content decides where it can, and
 * the name otherwise. */
bool bake_table_recognises(const bake_bytes *file, const char *path);

/* Decodes a file of any format into a table, to free with bake_table_free. The table borrows `path`
 * and `files`, through which side files are read. A failure leaves nothing to free, and its error
 * names the path. */
bool bake_table_decode(bake_table *table, const bake_bytes *file, const char *path,
                       const bake_files *files, bake_error *err);

/* Decodes as bake_table_decode does, but refuses a mesh or a cube map. */
bool bake_table_decode_image(bake_table *table, const bake_bytes *file, const char *path,
                             bake_error *err);

/* Reads the file at `path`, and decodes it as bake_table_decode does, but on `thread_count`
 * threads, counted as in bake_run, where that uses one. */
bool bake_table_read(bake_table *table, const char *path, const bake_files *files,
                     uint32_t thread_count, bake_error *err);

/* Decodes one of a baked glTF's occlusion textures. Errors name the glTF. */
bool bake_table_decode_map(bake_table *map, const bake_table *mesh, size_t index, bake_error *err);

/* Turns an integer image's stored values, which run from 0 to 1, into the ones that its label says
 * they stand for, such as directions from -1 to 1. Leaves any other table as it is. */
void bake_table_unpack(bake_table *table);

#endif
