/* A shadow map of the unit ball, seen along the view's light, for the modes that draw soft shadows.
 * The stage keeps one map, which is drawn again for each picture. */
#ifndef BAKE_PLAY_SHADOW_H
#define BAKE_PLAY_SHADOW_H

#include "tools/play/gl/draw.h"
#include "tools/play/gl/target.h"

/* How far the map reaches from the centre, in the model's radii, as in shadow_space.glsl. */
#define PLAY_SHADOW_REACH 1.4

typedef struct play_shadow {
    play_target map;
    /* The map's x and y, and the direction in which the light travels. */
    float axes[3][3];
} play_shadow;

/* Sets the axes from the view's light. */
void play_shadow_aim(play_shadow *shadow, const play_stage *stage, const play_view *view);

/* Aims and draws the stage's shadow map, and returns it; or NULL if play_use fails. */
const play_shadow *play_shadow_draw(play_stage *stage, const play_shot *shot,
                                    const play_buffers *caster, bake_error *err);

/* Gives the map to the current program, for shadow.glsl. */
void play_shadow_use(const play_shadow *shadow, const play_stage *stage);

/* Draws a mesh with the current program, and a floor under it. Both receive the shadow. */
bool play_shadow_draw_scene(const play_shadow *shadow, play_stage *stage, const play_shot *shot,
                            const play_buffers *mesh, bake_error *err);

/* Returns a new square depth texture, outside which all is lit. `depths` may be NULL. */
GLuint play_shadow_map(GLsizei size, const float *depths);

#endif
