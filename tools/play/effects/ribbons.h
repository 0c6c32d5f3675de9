/* Strands on the GPU. Each is a ribbon with two vertices at each point, which ribbon.glsl moves
 * apart to face the viewer. All the ribbons form one triangle strip, so one call draws them. */
#ifndef BAKE_PLAY_RIBBONS_H
#define BAKE_PLAY_RIBBONS_H

#include "tools/play/gl/buffers.h"

/* Replaces what the buffers held with the strands' ribbons. Fails only for lack of memory. */
bool play_ribbons_upload(play_buffers *ribbons, const bake_strands *strands, bake_error *err);
void play_ribbons_draw(const play_buffers *ribbons);

#endif
