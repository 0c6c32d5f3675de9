/* The tables that mode hair looks up: the files' own, or ones baked anew for the knobs. */
#ifndef BAKE_PLAY_FIBRE_TABLES_H
#define BAKE_PLAY_FIBRE_TABLES_H

#include "formats/baked/hair_tables.h"
#include "tools/play/gl/draw.h"

/* Start it zeroed. */
typedef struct play_fibre_tables {
    bake_fibre fibre;
    bake_hair_options options;
    /* Says what is in the texture. */
    bake_label label;
    GLuint texture;
    float scales[BAKE_HAIR_SCALES];
} play_fibre_tables;

/* Makes the texture, unless it is up to date. Without a view, the knobs are left out. */
bool play_fibre_tables_update(play_fibre_tables *tables, const play_stage *stage,
                              const play_view *view, bake_error *err);
void play_fibre_tables_free(play_fibre_tables *tables);

#endif
