/* A way to show the files: one C file here, and its shaders in shaders/play/. */
#ifndef BAKE_PLAY_MODE_H
#define BAKE_PLAY_MODE_H

#include "tools/play/scene/knobs.h"

typedef enum play_eye_kind { PLAY_EYE_ORBIT, PLAY_EYE_INSIDE, PLAY_EYE_FLAT } play_eye_kind;

typedef enum play_fit {
    PLAY_UNFIT,
    /* It can show the files, with defaults for what they lack. */
    PLAY_POSSIBLE,
    /* The files are what it is for. */
    PLAY_CALLED_FOR
} play_fit;

struct play_file;
struct play_files;
struct play_shot;
struct play_stage;

typedef struct play_mode {
    const char *name;
    /* What it is unfit without. */
    const char *needs;
    /* Data is shown as it is: not tone-mapped, and at the chosen mip level. */
    bool shows_data;
    /* Whether a window's clock starts by itself. */
    bool is_animated;
    /* Whether the clock moves the model, and not the light. */
    bool moves_model;
    play_eye_kind eye;
    /* Ends with a knob that has no name; or NULL. */
    const play_knob *knobs;

    /* For a mode that shows one file at a time: which files those are. */
    bool (*shown)(const struct play_file *file);
    play_fit (*fit)(const struct play_files *files);
    /* Into the bound framebuffer, as linear light times u_exposure. */
    bool (*draw)(struct play_stage *stage, const struct play_shot *shot, bake_error *err);
} play_mode;

#endif
