/* A table is what any file decodes to: named channels of numbers, over the texels of an image or
 * the vertices of a mesh. With this one form, bake-diff, bake-info and the player need not know a
 * file's format. formats/codecs.h reads files into tables. */
#ifndef BAKE_FORMATS_TABLE_H
#define BAKE_FORMATS_TABLE_H

#include "formats/io/bytes.h"
#include "formats/io/label.h"

#include <bake/files.h>
#include <bake/sky.h>

enum { BAKE_MAX_CHANNELS = 64, BAKE_MAX_CHANNEL_NAME = 64, BAKE_MAX_FACTS = 8 };

/* Something that a file holds besides its channels, such as a cage's creases: how many there are,
 * and a hash of them, by which two files are compared. */
typedef struct bake_fact {
    const char *name;
    uint64_t count;
    uint32_t digest;
} bake_fact;

/* A baked glTF's occlusion textures. */
typedef struct bake_face_maps {
    /* The image files, not yet decoded. */
    bake_bytes *files;
    size_t count;
    /* For each face, an index into `files`, or BAKE_NO_INDEX. */
    uint32_t *of_faces;
    /* For each vertex, its place in the map, from the top left. */
    float (*uvs)[2];
} bake_face_maps;

typedef struct bake_table {
    /* "PNG", "EXR" and so on. */
    const char *format;
    /* Where the file was read from. Both are borrowed from the caller. */
    const char *path;
    const bake_files *files;
    /* The threads that a decoder may use, counted as in bake_run. */
    uint32_t thread_count;
    /* An EXR's envmap attribute plus one: 1 for latitude-longitude, 2 for a cube. */
    uint32_t envmap;
    /* A mesh is one row for each frame, with a texel for each vertex. Integer images are scaled to
     * [0, 1]. */
    bake_image values;
    char channels[BAKE_MAX_CHANNELS][BAKE_MAX_CHANNEL_NAME];
    /* For images: bits in a channel, and whether they are an integer. */
    uint32_t depth;
    bool is_integer;
    bool is_mesh;
    /* A cube is a column of its faces. */
    bool is_cube;
    /* The mip levels after the first, which is `values`. */
    uint32_t mip_count;
    bake_image mips[BAKE_MAX_LEVELS - 1];
    /* For meshes: each face's corner count and then its indices, as uint32_t. */
    bake_bytes faces;
    size_t face_count;
    bake_face_maps maps;
    bake_fact facts[BAKE_MAX_FACTS];
    size_t fact_count;
    bake_label label;
} bake_table;

/* Frees a table's images, faces and maps. The table may be zeroed, or already freed. */
void bake_table_free(bake_table *table);

/* Returns a mip level, from 0 to mip_count. */
static inline const bake_image *bake_table_level(const bake_table *table, size_t level) {
    return level ? &table->mips[level - 1] : &table->values;
}

/* Returns the index of the channel that has exactly this name, or -1. */
int bake_table_find(const bake_table *table, const char *channel);

/* Makes a table's zeroed image, for a decoder to fill, and names its 1 to 4 channels Y, YA, RGB or
 * RGBA. Fails for a side outside 1 to BAKE_MAX_IMAGE_SIZE, or for lack of memory. */
bool bake_table_create(bake_table *table, uint32_t width, uint32_t height, uint32_t channel_count,
                       uint32_t depth, bake_error *err);

#endif
