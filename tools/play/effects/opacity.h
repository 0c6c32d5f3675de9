/* The shadows that strands cast on each other (Kim and Neumann 2001, Opacity Shadow Maps). One pass
 * from the light adds up the opacity before each of 16 depths, in four RGBA layers. */
#ifndef BAKE_PLAY_OPACITY_H
#define BAKE_PLAY_OPACITY_H

#include "tools/play/effects/ribbons.h"
#include "tools/play/effects/shadow.h"

enum { PLAY_OPACITY_SIZE = 512, PLAY_OPACITY_TARGETS = 4 };

/* Start it zeroed, and free `maps` with play_target_free. */
typedef struct play_opacity {
    play_target maps;
    /* The depths along the light at which the strands begin and end, in the model's radii. */
    double near, far;
} play_opacity;

/* Draws the maps of the strands' ribbons, along the shadow's axes. Fails on an error of OpenGL. */
bool play_opacity_draw(play_opacity *opacity, play_stage *stage, const play_shot *shot,
                       const play_shadow *shadow, const bake_strands *strands,
                       const play_buffers *ribbons, bake_error *err);

/* Gives the maps to the current program, for hair_shadow.glsl. */
void play_opacity_use(const play_opacity *opacity, const play_stage *stage);

#endif
