/* Opacity shadow maps of the strands, seen as a shadow map sees them. */
#ifndef BAKE_PLAY_OPACITY_H
#define BAKE_PLAY_OPACITY_H

#include "tools/play/effects/ribbons.h"
#include "tools/play/effects/shadow.h"

enum { PLAY_OPACITY_SIZE = 512, PLAY_OPACITY_TARGETS = 4 };

/* Start it zeroed. */
typedef struct play_opacity {
    GLuint framebuffer, maps;
    /* Along the light, in the model's radii: where the strands begin and end. */
    double near, far;
} play_opacity;

/* The ribbons are of the strands. Leaves the framebuffer and the viewport as they were. */
bool play_opacity_draw(play_opacity *opacity, play_stage *stage, const play_shot *shot,
                       const play_shadow *shadow, const bake_strands *strands,
                       const play_ribbons *ribbons, bake_error *err);

/* Gives them to the current program, for hair_shadow.glsl. */
void play_opacity_use(const play_opacity *opacity, const play_stage *stage);

void play_opacity_free(play_opacity *opacity);

#endif
