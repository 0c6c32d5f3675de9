#ifndef BAKE_PLAY_OVERLAY_H
#define BAKE_PLAY_OVERLAY_H

#include "tools/play/gl/draw.h"

/* Writes lines in the bottom left corner of the bound framebuffer. Long lines wrap, and a tab goes
 * to a second column. */
bool play_overlay_draw(play_stage *stage, const play_shot *shot, const char *text, bake_error *err);

#endif
