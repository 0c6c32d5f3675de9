/* The scattering tables that mode hair looks up. They are baked for the fibre that the files and
 * the knobs describe. Unless the knobs change the fibre, the files' own texels are used. */
#ifndef BAKE_PLAY_FIBRE_TABLES_H
#define BAKE_PLAY_FIBRE_TABLES_H

#include "formats/baked/hair_tables.h"
#include "tools/play/gl/draw.h"

/* Start it zeroed, and delete its texture when done. */
typedef struct play_fibre_tables {
    bake_fibre fibre;
    bake_hair_options options;
    /* Describes the fibre in the texture, to tell when the texture is out of date. */
    bake_label label;
    GLuint texture;
    float scales[BAKE_HAIR_SCALES];
} play_fibre_tables;

/* Makes the texture, unless it is up to date. A NULL view leaves the knobs out. Fails if memory
 * runs out, on the CPU or the GPU. */
bool play_fibre_tables_update(play_fibre_tables *tables, const play_stage *stage,
                              const play_view *view, bake_error *err);

#endif
