/* What an EXR's header says, and the plainest file that holds the same picture. Neither tinyexr nor
 * OpenEXR's C interface reads every kind, or checks that a file is whole before it takes memory. */
#ifndef BAKE_FORMATS_EXR_LAYOUT_H
#define BAKE_FORMATS_EXR_LAYOUT_H

#include "formats/io/table.h"

/* In the plain file, the names of channels outside the picture's layer start with one of these,
 * which keeps them in their order. */
#define BAKE_EXR_MARKS "!~"

typedef struct bake_exr_layout {
    /* Left, top, right and bottom, all inclusive. */
    int32_t data_window[4], display_window[4];
    bake_label label;
    /* The bytes that the headers of all parts take in the file. */
    size_t header_size;
    /* As a table has it. */
    uint32_t envmap;
    bool needs_openexr, has_marks, has_other_parts;
    /* One part of one level, with increasing rows, and with R, G and B in no layer. Empty if the
     * file is that already. */
    bake_bytes plain;
} bake_exr_layout;

/* Takes the first part and layer that has colour, unless a layer is named as a renderer's final
 * one. Free `plain` even after a failure. */
bool bake_exr_survey(bake_exr_layout *layout, const bake_bytes *file, bake_error *err);

#endif
