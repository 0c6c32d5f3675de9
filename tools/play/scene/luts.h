/* The tables of bake-lut that shaders look up: from the files, or else made with the defaults. */
#ifndef BAKE_PLAY_LUTS_H
#define BAKE_PLAY_LUTS_H

#include "tools/play/scene/files.h"

#include <bake/lut.h>

enum { PLAY_LUTS = BAKE_LUT_CAPS + 1 };

/* Start it zeroed. */
typedef struct play_lut {
    bake_image table;
    uint32_t texture;
} play_lut;

/* As far as its label tells them; the file may be NULL. */
bake_lut_options play_lut_options(bake_lut_kind kind, const play_file *file);

/* Makes the table, unless that is done. A dfg table gets the channels that ggx.glsl reads. */
bool play_lut_make(play_lut *lut, bake_lut_kind kind, const play_files *files, const bake_run *run,
                   bake_error *err);

#endif
