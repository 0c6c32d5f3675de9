/* The stage is everything that was loaded from the files, with whatever has been made of it on the
 * GPU. Loading again makes a whole new stage, so nothing stale can outlive a change to a file. */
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
    /* The names of the mesh's parts to show; empty for all. */
    bake_list selection;
    /* The cage of a .cage file; or the mesh as a cage, once mode subdiv has asked for it. */
    bake_cage_input cage;
    /* The cage's occlusion at the time of the last pose, if each frame has its own; or NULL. */
    bake_occlusion_sample *posed_occlusion;
    play_geometry geometry;
    play_hairdo hairdo;
    play_lighting lighting;
    play_lut luts[PLAY_LUTS];
    play_programs programs;
    bake_run run;
    /* The geometry on the GPU; empty until it is first drawn. */
    play_buffers mesh;
    /* What modes and effects keep between pictures. The first without data ends the list. */
    play_state states[PLAY_MAX_STATES];
    /* The number of faces in the last picture, if its mode tessellates; or else 0. */
    size_t drawn_face_count;
} play_stage;

/* One picture of the stage: a view, and a size in pixels. */
typedef struct play_shot {
    const play_view *view;
    uint32_t width, height;
} play_shot;

/* Allocates a stage and loads the sources, adding each path that it tries to `opened`. It needs no
 * OpenGL context, as things go to the GPU when they are first drawn. Errors name the file. */
bool play_stage_load(play_stage **stage, const play_sources *sources, bake_bytes *opened,
                     bake_error *err);

/* Frees a stage, or NULL. If the stage was drawn, the context that drew it must be current. */
void play_stage_free(play_stage *stage);

/* Returns the state that `release` identifies, which the first call allocates zeroed; or NULL for
 * lack of memory. When the stage is freed, it calls `release` to free what the state holds. */
void *play_stage_state(play_stage *stage, size_t size, void (*release)(void *), bake_error *err);

/* Returns whether the sky is the built-in studio, which gives light but is no backdrop. */
bool play_is_studio(const play_stage *stage);

#endif
