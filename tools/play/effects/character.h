/* The stage's glTF as it moves, posed by skin.vert. */
#ifndef BAKE_PLAY_CHARACTER_H
#define BAKE_PLAY_CHARACTER_H

#include "formats/gltf/gltf_bake.h"
#include "formats/mesh/model.h"
#include "tools/play/gl/draw.h"

/* The RGBA texels of u_rig for each vertex. Four influences are their bones and their weights. A
 * frame is the cap, and ao. A shape is the cap; ao and the normal; and the position. */
enum { PLAY_INFLUENCE_TEXELS = 2, PLAY_FRAME_TEXELS = 2, PLAY_SHAPE_TEXELS = 3 };

typedef struct play_limb {
    /* In the vertex buffer's indices; none if the part is not selected. */
    size_t first_corner, corner_count;
    /* In u_rig. Each shape, and each frame of each clip, has all the part's vertices. */
    size_t first_influence, first_shape, first_frame;
    /* Its colour map, which may be an earlier part's; or NULL. */
    play_file *map;
} play_limb;

/* Start it zeroed. */
typedef struct play_character {
    bake_model model;
    bake_pose pose;
    /* Each has one for each part. */
    play_limb *limbs;
    play_file *maps;
    play_buffers mesh;
    /* The buffer of attributes 8 and 9; u_rig's buffer and texture; and u_bones. */
    GLuint extras, rig_buffer, rig, bones;
} play_character;

play_character *play_character_of(play_stage *stage, bake_error *err);

/* What the view's knobs and clock ask for. */
typedef struct play_moment {
    /* Each may be BAKE_NO_INDEX. */
    uint32_t animation, shape;
    double seconds;
} play_moment;

/* Sets the pose, and uploads its bones. */
bool play_character_pose(play_moment *moment, play_character *character, const play_stage *stage,
                         const play_view *view, bake_error *err);

/* Where a moment lies among the frames that were baked for a part, through all its clips: between
 * two, and how far from the first. False if none were baked for it. */
bool play_character_frames(size_t frames[2], double *blend, const play_character *character,
                           size_t part, const play_moment *moment);

/* Makes current the program that a part needs, with all that skin.vert asks for. */
bool play_character_use(const play_character *character, size_t part, const play_moment *moment,
                        play_stage *stage, const play_shot *shot, const char *fragment_shader,
                        bake_error *err);
void play_character_draw(const play_character *character, size_t part, GLenum primitive);

#endif
