/* Compresses an image in strips of rows, on all threads. The image libraries compress on one
 * thread, which would take longer than a bake, so the PNG and EXR writers are built on this. */
#ifndef BAKE_FORMATS_STRIPS_H
#define BAKE_FORMATS_STRIPS_H

#include "formats/image/picture_rows.h"
#include "formats/io/deflate.h"

typedef struct bake_strip {
    const bake_picture *picture;
    size_t first_row;
    size_t row_count;
    /* The compressed rows. */
    bake_bytes packed;
    /* PNG's checksums of the bytes before compression, and after. */
    uint32_t adler, crc;
} bake_strip;

typedef struct bake_strips {
    bake_strip *items;
    size_t count;
} bake_strips;

/* Cuts the picture into strips and calls `pack` on each, from any thread. `pack` reports a lack of
 * memory through packed.failed, and this function then fails with nothing to free. */
bool bake_strips_pack(bake_strips *strips, const bake_picture *picture, uint32_t rows_per_strip,
                      void (*pack)(bake_strip *), const bake_run *run, bake_error *err);

/* Frees the strips with their bytes, and zeroes the struct. */
void bake_strips_free(bake_strips *strips);

#endif
