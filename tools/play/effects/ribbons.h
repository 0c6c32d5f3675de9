/* Strands on the GPU, as the strips of ribbon.glsl. */
#ifndef BAKE_PLAY_RIBBONS_H
#define BAKE_PLAY_RIBBONS_H

#include "tools/play/gl/draw.h"

/* Start it zeroed. */
typedef struct play_ribbons {
    GLuint array, buffer;
    GLsizei vertex_count;
} play_ribbons;

/* Of the strand that a point is on. Without thicknesses of their own, strands taper. */
double play_ribbon_width(const bake_strands *strands, size_t strand, size_t point);

/* Replaces what they held. */
bool play_ribbons_upload(play_ribbons *ribbons, const bake_strands *strands, bake_error *err);
void play_ribbons_draw(const play_ribbons *ribbons);
void play_ribbons_free(play_ribbons *ribbons);

#endif
