/* A flat image, with any mip levels, on its way to a file of any of our image formats. */
#ifndef BAKE_FORMATS_TEXTURE_H
#define BAKE_FORMATS_TEXTURE_H

#include "formats/image/picture.h"

typedef struct bake_texture {
    /* Its image is the first of level_count. */
    bake_picture picture;
    uint32_t level_count;
    /* Where the format has both kinds of 16 bits, whether they are an integer. */
    bool prefers_integers;
} bake_texture;

bool bake_texture_holds_mips(const char *path);

/* Fails unless the path's extension is a format that has this depth; 0 is any. */
bool bake_texture_check(const char *path, uint32_t depth, bake_error *err);

/* The largest magnitude that the file would hold: 1 for integers. The depth must be given. */
float bake_texture_max(const bake_texture *texture, const char *path);

/* Formats without mips take the first level. */
bool bake_texture_encode(bake_bytes *file, const bake_texture *texture, const char *path,
                         const bake_run *run, bake_error *err);

#endif
