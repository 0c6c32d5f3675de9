/* A texture of half floats that is drawn into, and then read with mips. */
#ifndef BAKE_PLAY_TARGET_H
#define BAKE_PLAY_TARGET_H

#include <epoxy/gl.h>

/* Start it zeroed. */
typedef struct play_target {
    GLuint framebuffer, texture;
    GLint previous, viewport[4];
} play_target;

/* Clears it, and draws there from now on. The first call settles its size and its wrapping, and
 * binds it to the active unit. */
void play_target_begin(play_target *target, uint32_t width, uint32_t height, GLint wrap);

/* Goes back to the framebuffer and the viewport before. Leaves it bound to the active unit. */
void play_target_end(const play_target *target);
void play_target_free(play_target *target);

#endif
