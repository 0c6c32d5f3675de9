/* The interface of a mode: one way to show the files, such as ao or hair. Each mode is one C file
 * in modes/, with its shaders in shaders/play/, and is listed in modes/modes.c. */
#ifndef BAKE_PLAY_MODE_H
#define BAKE_PLAY_MODE_H

#include "tools/play/scene/knobs.h"

/* The camera circles the model, looks around from inside a sky, or faces a flat image. */
typedef enum play_eye_kind { PLAY_EYE_ORBIT, PLAY_EYE_INSIDE, PLAY_EYE_FLAT } play_eye_kind;

/* How well a mode suits a set of files. */
typedef enum play_fit {
    PLAY_UNFIT,
    /* The mode can show the files, with defaults for what they lack. */
    PLAY_POSSIBLE,
    /* The files are what the mode is for, so it may be chosen without --mode. */
    PLAY_CALLED_FOR
} play_fit;

struct play_file;
struct play_files;
struct play_shot;
struct play_stage;

typedef struct play_mode {
    const char *name;
    /* Ends the message "mode NAME needs ...", for files that are unfit. */
    const char *needs;
    /* Data is shown as it is: not tone-mapped, and at the chosen mip level. */
    bool shows_data;
    /* Whether a window's clock starts by itself. */
    bool is_animated;
    /* Whether the clock moves the model, and not the light. */
    bool moves_model;
    play_eye_kind eye;
    /* The mode's settings, ending with one that has no name; or NULL. */
    const play_knob *knobs;

    /* For a mode that shows one file at a time, tells which files the n key steps through. */
    bool (*shown)(const struct play_file *file);
    play_fit (*fit)(const struct play_files *files);
    /* Draws into the bound framebuffer, as linear light times u_exposure. */
    bool (*draw)(struct play_stage *stage, const struct play_shot *shot, bake_error *err);
} play_mode;

#endif
