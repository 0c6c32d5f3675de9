/* Writes what a GPU will sample, a flat texture or a sky, in the format that a path's extension
 * names. KTX2 and DDS take every mip level and face. The other formats take one image. */
#ifndef BAKE_FORMATS_TEXTURE_H
#define BAKE_FORMATS_TEXTURE_H

#include "formats/image/packed.h"
#include "formats/image/picture.h"

typedef struct bake_texture {
    /* The picture's image is the first of an array of level_count mip levels. KTX2 and DDS need
     * images of 3 or 4 channels, and a depth that is not 0. */
    bake_picture picture;
    uint32_t level_count;
    /* Whether 16 bits mean an integer and not a half, in a format that has both. */
    bool prefers_integers;
} bake_texture;

/* Returns whether the path's extension is a format that holds mip levels and cube maps. */
bool bake_texture_holds_mips(const char *path);

/* Fails with a usage error unless the path's extension is a format for textures that has this many
 * bits in a channel. A depth of 0 suits every format. */
bool bake_texture_check(const char *path, uint32_t depth, bake_error *err);

/* Returns the largest magnitude that the file would hold, which is 1 for integers. The texture's
 * depth must not be 0. */
float bake_texture_max(const bake_texture *texture, const char *path);

/* Writes the texture into the empty buffer `file`. A format without mip levels takes the first.
 * Fails as bake_texture_check does, or for lack of memory. Errors name the path. */
bool bake_texture_encode(bake_bytes *file, const bake_texture *texture, const char *path,
                         const bake_run *run, bake_error *err);

/* Writes RGB radiance into the empty buffer `file`. A format that holds mip levels takes every
 * level and face, in the sky's encoding. Any other takes levels[0] as one image: with its greatest
 * depth for BAKE_RGBA32F, and otherwise with its default. Fails for an extension that is not
 * BAKE_FOR_SKIES, or for lack of memory. Errors name the path. */
bool bake_sky_encode(bake_bytes *file, const bake_packed_texture *sky, const char *path,
                     const bake_run *run, bake_error *err);

#endif
