/* A framebuffer with one texture, for a pass that draws aside from the picture. It remembers the
 * framebuffer and the viewport that it interrupts, and restores them afterwards. */
#ifndef BAKE_PLAY_TARGET_H
#define BAKE_PLAY_TARGET_H

#include <epoxy/gl.h>

/* Start it zeroed. */
typedef struct play_target {
    GLuint framebuffer, texture;
    GLint previous, viewport[4];
} play_target;

/* These bind the framebuffer with a viewport of this size, and restore what was bound before. The
 * caller makes and attaches the texture. */
void play_target_enter(play_target *target, uint32_t width, uint32_t height);
void play_target_leave(const play_target *target);

/* Enters the target with a cleared texture of half floats. The first call settles the texture's
 * size and wrap, and binds it to the active unit. */
void play_target_begin(play_target *target, uint32_t width, uint32_t height, GLint wrap);

/* Leaves the target, binds its texture to the active unit, and makes the texture's mips. */
void play_target_end(const play_target *target);
void play_target_free(play_target *target);

#endif
