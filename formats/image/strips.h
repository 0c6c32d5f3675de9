/* Compressing an image in strips of rows, on all threads. The image libraries compress on one
 * thread, which would take longer than a bake; so the containers are written here. */
#ifndef BAKE_FORMATS_STRIPS_H
#define BAKE_FORMATS_STRIPS_H

#include "formats/image/picture_rows.h"
#include "formats/io/deflate.h"

typedef struct bake_strip {
    const bake_picture *picture;
    size_t first_row;
    size_t row_count;
    bake_bytes packed;
    /* PNG's checksums of the bytes before compression, and after. */
    uint32_t adler, crc;
} bake_strip;

typedef struct bake_strips {
    bake_strip *items;
    size_t count;
} bake_strips;

/* Calls pack for each strip; it reports failure through packed.failed. */
bool bake_strips_pack(bake_strips *strips, const bake_picture *picture, uint32_t rows_per_strip,
                      void (*pack)(bake_strip *), const bake_run *run, bake_error *err);
void bake_strips_free(bake_strips *strips);

#endif
