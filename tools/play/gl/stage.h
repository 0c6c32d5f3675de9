/* The files, loaded and ready to draw; and what modes draw them with. */
#ifndef BAKE_PLAY_STAGE_H
#define BAKE_PLAY_STAGE_H

#include "formats/mesh/cage_read.h"
#include "tools/play/gl/buffers.h"
#include "tools/play/gl/programs.h"
#include "tools/play/scene/hairdo.h"
#include "tools/play/scene/lighting.h"
#include "tools/play/scene/luts.h"

enum { PLAY_MAX_STATES = 16 };

typedef struct play_state {
    void *data;
    void (*release)(void *data);
} play_state;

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
    /* What each mode keeps between pictures; see play_stage_state. */
    play_state states[PLAY_MAX_STATES];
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

void *play_stage_state(play_stage *stage, size_t size, void (*release)(void *), bake_error *err);

/* Whether the light is the player's own, which is not for looking at. */
bool play_is_studio(const play_stage *stage);

#endif
