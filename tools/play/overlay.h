/* Text over the picture, on a dark panel. Each glyph of libbake's small font is drawn as boxes, so
 * no texture is needed. */
#ifndef BAKE_PLAY_OVERLAY_H
#define BAKE_PLAY_OVERLAY_H

#include "tools/play/gl/draw.h"

/* Draws text in the bottom left corner of the bound framebuffer. Long lines wrap, and a tab goes to
 * a second column. Fails for lack of memory, or as play_use does. */
bool play_overlay_draw(play_stage *stage, const play_shot *shot, const char *text, bake_error *err);

#endif
