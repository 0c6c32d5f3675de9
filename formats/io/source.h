/* A file that several threads read at once, a piece at a time, so that it never has to be in memory
 * whole. A pipe cannot be read that way, and is read whole when it is opened. */
#ifndef BAKE_FORMATS_SOURCE_H
#define BAKE_FORMATS_SOURCE_H

#include "formats/io/file.h"

/* Bytes that are already in memory are a source with only `data` and `size` set. */
typedef struct bake_source {
    /* The whole file; or NULL, if it is read from `descriptor`. */
    const uint8_t *data;
    size_t size;
    int descriptor;
    /* What `data` points into, if the source owns that. */
    bake_bytes owned;
} bake_source;

/* Opens a file. One of the host's is borrowed, so `files` must not be used again until the source
 * is closed. Errors name the file, and leave nothing to close. */
bool bake_source_open(bake_source *source, const char *path, const bake_files *files,
                      bake_error *err);

/* Replaces what `bytes` holds with `size` bytes from `offset`, or with as many as the file has
 * there. Errors do not name the file. */
bool bake_source_read(bake_bytes *bytes, const bake_source *source, size_t offset, size_t size,
                      bake_error *err);

void bake_source_close(bake_source *source);

#endif
