/* Parses an EXR's headers, checks that every chunk is there, and rewrites the file as the plainest
 * one that holds the same picture. Neither tinyexr nor OpenEXR's C interface reads every kind of
 * EXR, or checks that a file is whole before it takes memory. The names are those of "OpenEXR File
 * Layout". */
#ifndef BAKE_FORMATS_EXR_LAYOUT_H
#define BAKE_FORMATS_EXR_LAYOUT_H

#include "formats/io/table.h"

#define BAKE_EXR_MAGIC "\x76\x2F\x31\x01"

/* In the plain file, the names of channels outside the picture's layer start with one of these,
 * which keeps them in their order. */
#define BAKE_EXR_MARKS "!~"

typedef struct bake_exr_layout {
    /* Left, top, right and bottom, all inclusive. */
    int32_t data_window[4], display_window[4];
    bake_label label;
    /* The bytes that the headers of all parts take in the file. */
    size_t header_size;
    /* The rows in each chunk, if the chunks are scan lines that cover the data window in order;
     * else 0. */
    uint32_t chunk_rows;
    /* The envmap attribute plus one, or 0 if there is none. */
    uint32_t envmap;
    /* Whether tinyexr lacks the compression or the sampling; whether the picture is a named layer,
     * so that other channels have BAKE_EXR_MARKS; and whether the file is a multi-part one. */
    bool needs_openexr, has_marks, has_other_parts;
    /* The rewritten file: one part of one level, with increasing rows, and with R, G and B in no
     * layer. It is empty if the file needs no rewriting. */
    bake_bytes plain;
} bake_exr_layout;

/* Fills `layout` for the part and layer that are the picture: colour outside any layer, else a
 * layer named as a renderer's final one, else the first with colour. Fails for a file that is deep,
 * too large or cut short. The caller frees `plain`, even after a failure. */
bool bake_exr_survey(bake_exr_layout *layout, const bake_bytes *file, bake_error *err);

/* Fills the empty buffer `band` with a plain file's header, of `header_size` bytes, and `count` of
 * its chunks from `first`. The header is not changed to suit. The file must have been surveyed, and
 * have `chunk_rows`. */
void bake_exr_copy_band(bake_bytes *band, const bake_bytes *plain, size_t header_size, size_t first,
                        size_t count);

#endif
