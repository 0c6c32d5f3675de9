/* The stage's glTF in motion. Its skin weights, blend shapes and baked frames of occlusion go into
 * one buffer texture, u_rig, from which skin.vert poses each vertex. The CPU poses the bones. */
#ifndef BAKE_PLAY_CHARACTER_H
#define BAKE_PLAY_CHARACTER_H

#include "formats/gltf/gltf_bake.h"
#include "formats/mesh/model.h"
#include "tools/play/gl/draw.h"

/* A vertex's RGBA texels in u_rig. Four influences take one for bones and one for weights. A frame
 * takes the cap, then ao. A shape takes the cap, then ao and the normal, then the position. */
enum { PLAY_INFLUENCE_TEXELS = 2, PLAY_FRAME_TEXELS = 2, PLAY_SHAPE_TEXELS = 3 };

/* Where one part of the model is on the GPU. */
typedef struct play_limb {
    /* The part's range in the index buffer; empty if the part is not selected. */
    size_t first_corner, corner_count;
    /* Texels of u_rig. Each shape, and each frame of each clip, has all the part's vertices. */
    size_t first_influence, first_shape, first_frame;
    /* The part's colour map, which may be an earlier part's; or NULL. */
    play_file *map;
} play_limb;

typedef struct play_character {
    bake_model model;
    bake_pose pose;
    /* These arrays have one item for each part. */
    play_limb *limbs;
    play_file *maps;
    play_buffers mesh;
    /* The buffer of attributes 8 and 9; u_rig's buffer and texture; and u_bones. */
    GLuint extras, rig_buffer, rig, bones;
} play_character;

/* Returns the stage's character, which the first call loads; or NULL. Errors name the file. */
play_character *play_character_of(play_stage *stage, bake_error *err);

/* The pose that the view's knobs and clock ask for. Either index may be BAKE_NO_INDEX. */
typedef struct play_moment {
    uint32_t animation, shape;
    double seconds;
} play_moment;

/* Gives the view's moment, poses the character and uploads its bones. Fails if the knobs name an
 * animation or a shape that the file lacks. */
bool play_character_pose(play_moment *moment, play_character *character, const play_stage *stage,
                         const play_view *view, bake_error *err);

/* Gives the two baked frames around a moment, counted through all of a part's clips, and the weight
 * of the second. Returns false if no frames were baked for the moment. */
bool play_character_frames(size_t frames[2], double *blend, const play_character *character,
                           size_t part, const play_moment *moment);

/* Makes current the program for a part, with the uniforms of skin.vert, for play_character_draw.
 * Fails as play_use does, or if too many shapes are blended at once. */
bool play_character_use(const play_character *character, size_t part, const play_moment *moment,
                        play_stage *stage, const play_shot *shot, const char *fragment_shader,
                        bake_error *err);
void play_character_draw(const play_character *character, size_t part, GLenum primitive);

#endif
