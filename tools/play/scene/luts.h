/* The look-up tables (LUTs) of bake-lut that the shaders read. Each comes from a file if one was
 * given, and is otherwise baked with the defaults when a shader first needs it. */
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

/* Returns the options that a file's label records, or the player's defaults if `file` is NULL. */
bake_lut_options play_lut_options(bake_lut_kind kind, const play_file *file);

/* Allocates and fills the table, unless that is done. Fails only for lack of memory. */
bool play_lut_make(play_lut *lut, bake_lut_kind kind, const play_files *files, const bake_run *run,
                   bake_error *err);

#endif
