/* What modes draw the stage with. The player's shaders share view.glsl, surface.glsl and
 * lighting.glsl, and play_use sets all their uniforms, so a mode sets only its own. Maps, cubes and
 * tables are made and uploaded only if a program samples them. The functions that draw fail as
 * play_use does. */
#ifndef BAKE_PLAY_DRAW_H
#define BAKE_PLAY_DRAW_H

#include "tools/play/gl/stage.h"
#include "tools/play/gl/textures.h"

/* Returns the exposure in stops: the view's, or else what suits the mode and the sky. */
double play_exposure_of(const play_view *view, const play_stage *stage);

/* Makes a program current, and sets the shared uniforms and the knobs. Fails if a shader does not
 * build, a file is too large for the GPU, or memory runs out. */
bool play_use(play_stage *stage, const play_shot *shot, play_recipe recipe, bake_error *err);

/* These give a texture unit to a sampler of the current program, and make it active; the second
 * also binds a texture there. Units count from 0, after those that play_use takes. */
void play_use_unit(const play_stage *stage, const char *sampler, GLint unit);
void play_use_texture(const play_stage *stage, const char *sampler, GLint unit, GLenum target,
                      GLuint texture);

/* These set a uniform of the current program, if it has one of that name. */
void play_set_float(const play_stage *stage, const char *name, double value);
void play_set_vec3(const play_stage *stage, const char *name, vec3 value);

/* Returns the stage's geometry on the GPU, uploading it the first time. */
const play_buffers *play_mesh_of(play_stage *stage);

/* Draws the geometry with the current program, giving a baked glTF's faces their occlusion maps. */
bool play_draw_mesh(play_stage *stage, const play_view *view, bake_error *err);

/* Fills the picture behind all else, with a fragment shader. */
bool play_draw_background(play_stage *stage, const play_shot *shot, const char *shader,
                          bake_error *err);

/* Draws the geometry in front of a background, each with its own fragment shader. */
bool play_draw_scene(play_stage *stage, const play_shot *shot, const char *mesh_shader,
                     const char *background_shader, bake_error *err);

#endif
