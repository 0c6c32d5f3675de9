/* A shadow map of the unit ball, from the view's light. */
#ifndef BAKE_PLAY_SHADOW_H
#define BAKE_PLAY_SHADOW_H

#include "tools/play/gl/draw.h"

/* How far it sees from the centre, as in shadow_space.glsl. */
#define PLAY_SHADOW_REACH 1.4

/* Start it zeroed. */
typedef struct play_shadow {
    GLuint framebuffer, depth;
    float axes[3][3];
} play_shadow;

/* Sets the axes. */
void play_shadow_aim(play_shadow *shadow, const play_stage *stage, const play_view *view);

/* Aims it first. Leaves the framebuffer and the viewport as they were. */
bool play_shadow_draw(play_shadow *shadow, play_stage *stage, const play_shot *shot,
                      const play_buffers *caster, bake_error *err);

/* Gives it to the current program, for shadow.glsl. */
void play_shadow_use(const play_shadow *shadow, const play_stage *stage);

/* The mesh with the current program, and then a floor under it. */
bool play_shadow_draw_scene(const play_shadow *shadow, play_stage *stage, const play_shot *shot,
                            const play_buffers *mesh, bake_error *err);

void play_shadow_free(play_shadow *shadow);

GLuint play_shadow_map(GLsizei size, const float *depths);

#endif
