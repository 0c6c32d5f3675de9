/* The files, loaded and ready to draw; and what modes draw them with. */
#ifndef BAKE_PLAY_STAGE_H
#define BAKE_PLAY_STAGE_H

#include "tools/play/geometry.h"
#include "tools/play/lighting.h"
#include "tools/play/programs.h"

typedef struct play_stage {
    play_files files;
    play_geometry geometry;
    play_lighting lighting;
    play_programs programs;
    bake_run run;
    /* 0 until they are first drawn. */
    GLuint mesh_array, mesh_buffers[2], empty_array;
} play_stage;

/* One picture of the stage. */
typedef struct play_shot {
    const play_view *view;
    uint32_t width, height;
} play_shot;

/* Needs no OpenGL context: things go to the GPU when they are first drawn. Adds every path that it
 * tries to `opened`, with its closing zero. Errors name the file. */
bool play_stage_load(play_stage **stage, const play_sources *sources, bake_bytes *opened,
                     bake_error *err);

/* Accepts NULL. If the stage was drawn, that context must be current. */
void play_stage_free(play_stage *stage);

double play_exposure_of(const play_view *view, const play_stage *stage);

/* Makes a program current, with the uniforms of view.glsl and the knobs; and with those of
 * surface.glsl and lighting.glsl, if it uses them. */
bool play_use(play_stage *stage, const play_shot *shot, play_recipe recipe, bake_error *err);

/* Makes a texture unit of a mode's own active, and gives it to a sampler of the current program. */
void play_use_unit(const play_stage *stage, const char *sampler, GLint unit);

void play_set_float(const play_stage *stage, const char *name, double value);
void play_set_vec3(const play_stage *stage, const char *name, vec3 value);

/* Of the bound vertex array and buffer. Stride and offset are in bytes. */
void play_float_attribute(GLuint location, GLint count, size_t stride, size_t offset);

/* With a program whose vertex shader is mesh.vert. */
void play_draw_mesh(play_stage *stage);

/* With screen.vert: covers the picture, behind all else. */
void play_draw_screen(play_stage *stage);

/* The mesh, in front of a background; each with its fragment shader. */
bool play_draw_scene(play_stage *stage, const play_shot *shot, const char *mesh_shader,
                     const char *background_shader, bake_error *err);

#endif
