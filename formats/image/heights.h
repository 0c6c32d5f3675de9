/* Reads height maps: one channel of any image, or a raw terrain file, which is bare 16-bit integers
 * (.r16, .raw) or floats (.r32). Heights are data, so no gamma is applied. */
#ifndef BAKE_FORMATS_HEIGHTS_H
#define BAKE_FORMATS_HEIGHTS_H

#include "formats/io/table.h"

typedef struct bake_heights_source {
    /* The channel's name in any case, or NULL for the first. A grey image answers to R, G and B. */
    const char *channel;
    /* The size of a raw file, in texels. A width of 0 takes the file to be square. */
    uint32_t raw_width, raw_height;
    /* The byte order of a raw file. */
    bool is_big_endian;
} bake_heights_source;

/* Returns whether the path's extension is that of a height map, as opposed to a mesh. */
bool bake_is_heights_name(const char *path);

/* Reads a table of one channel, to free with bake_table_free. Integers become 0 to 1. Sets
 * *is_coloured if no channel was named although the first three differ. Fails for a height that is
 * not finite. Errors name the file. */
bool bake_heights_read(bake_table *heights, bool *is_coloured, const char *path,
                       const bake_files *files, const bake_heights_source *source, bake_error *err);

#endif
