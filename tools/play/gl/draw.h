/* Drawing the stage. */
#ifndef BAKE_PLAY_DRAW_H
#define BAKE_PLAY_DRAW_H

#include "tools/play/gl/stage.h"
#include "tools/play/gl/textures.h"

double play_exposure_of(const play_view *view, const play_stage *stage);

/* Makes a program current, with the uniforms of view.glsl and the knobs; and with those of
 * surface.glsl and lighting.glsl, if it uses them. */
bool play_use(play_stage *stage, const play_shot *shot, play_recipe recipe, bake_error *err);

/* Makes a texture unit of a mode's own active, and gives it to a sampler of the current program. */
void play_use_unit(const play_stage *stage, const char *sampler, GLint unit);

void play_set_float(const play_stage *stage, const char *name, double value);
void play_set_vec3(const play_stage *stage, const char *name, vec3 value);

/* With screen.vert: covers the picture, behind all else. */
void play_draw_screen(play_stage *stage);

/* The geometry, which it uploads the first time. */
const play_buffers *play_mesh_of(play_stage *stage);

/* With the current program, and each face with its own occlusion texture if it has one. */
bool play_draw_mesh(play_stage *stage, const play_view *view, bake_error *err);

bool play_draw_background(play_stage *stage, const play_shot *shot, const char *shader,
                          bake_error *err);

/* The mesh, in front of a background; each with its fragment shader. */
bool play_draw_scene(play_stage *stage, const play_shot *shot, const char *mesh_shader,
                     const char *background_shader, bake_error *err);

#endif
