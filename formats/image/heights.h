/* Height maps: one channel of any image, or a raw terrain file. They are data, and have no gamma.
 */
#ifndef BAKE_FORMATS_HEIGHTS_H
#define BAKE_FORMATS_HEIGHTS_H

#include "formats/io/table.h"

typedef struct bake_heights_source {
    /* A name in any case, or NULL for the first. A grey image answers to R, G and B. */
    const char *channel;
    /* Of a .r16, .raw or .r32; 0 takes it to be square. */
    uint32_t raw_width, raw_height;
    bool is_big_endian;
} bake_heights_source;

bool bake_is_heights_name(const char *path);

/* Gives a table of one channel, of finite values. `is_coloured` tells whether no channel was named
 * although they differ. Errors name the file. */
bool bake_heights_read(bake_table *heights, bool *is_coloured, const char *path,
                       const bake_files *files, const bake_heights_source *source, bake_error *err);

#endif
