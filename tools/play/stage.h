/* The files, loaded and ready to draw; and what modes draw them with. */
#ifndef BAKE_PLAY_STAGE_H
#define BAKE_PLAY_STAGE_H

#include "formats/mesh/cage_read.h"
#include "tools/play/hairdo.h"
#include "tools/play/lighting.h"
#include "tools/play/luts.h"
#include "tools/play/programs.h"

/* A geometry on the GPU. Start it zeroed. */
typedef struct play_buffers {
    GLuint array, buffers[2];
    GLsizei index_count;
} play_buffers;

/* Locations from this one on are free for a mode's own. */
enum { PLAY_ATTRIBUTES = 8 };

/* Replaces what they held. */
void play_buffers_upload(play_buffers *buffers, const play_geometry *geometry);
void play_buffers_draw(const play_buffers *buffers);
void play_buffers_draw_range(const play_buffers *buffers, GLenum primitive, size_t first_index,
                             size_t count);
void play_buffers_free(play_buffers *buffers);

enum { PLAY_MAX_MODES = 16 };

typedef struct play_stage {
    play_files files;
    /* Of the mesh's parts. */
    bake_list selection;
    /* Of a .cage; or of the mesh, once a mode has asked for it. */
    bake_cage_input cage;
    /* Its occlusion at the time of the last pose, if each frame has its own; or NULL. */
    bake_occlusion_sample *posed_occlusion;
    play_geometry geometry;
    play_hairdo hairdo;
    play_lighting lighting;
    play_lut luts[PLAY_LUTS];
    play_programs programs;
    bake_run run;
    /* Empty until they are first drawn. */
    play_buffers mesh;
    GLuint empty_array;
    /* What each mode keeps between pictures; see play_mode_state. */
    void *mode_states[PLAY_MAX_MODES];
    /* Of the last picture, if its mode cuts the mesh anew; else 0. */
    size_t drawn_face_count;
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

/* Whether the light is the player's own, which is not for looking at. */
bool play_is_studio(const play_stage *stage);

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

/* Draws vertices that each start with `width` floats, four to a location, and then forgets them. */
void play_draw_once(GLenum primitive, const void *vertices, size_t count, size_t stride,
                    GLint width);
void play_draw_floats(GLenum primitive, const bake_bytes *floats, GLint width);

/* With screen.vert: covers the picture, behind all else. */
void play_draw_screen(play_stage *stage);

/* The geometry, which it uploads the first time. */
const play_buffers *play_mesh_of(play_stage *stage);

/* For the current program. The file may be NULL. */
bool play_set_map(const play_stage *stage, const play_view *view, play_role role, play_file *file,
                  bake_error *err);

/* With the current program, and each face with its own occlusion texture if it has one. */
bool play_draw_mesh(play_stage *stage, const play_view *view, bake_error *err);

bool play_draw_background(play_stage *stage, const play_shot *shot, const char *shader,
                          bake_error *err);

/* The mesh, in front of a background; each with its fragment shader. */
bool play_draw_scene(play_stage *stage, const play_shot *shot, const char *mesh_shader,
                     const char *background_shader, bake_error *err);

#endif
