/* A way to show the files: one C file here, and its shaders in shaders/play/. */
#ifndef BAKE_PLAY_MODE_H
#define BAKE_PLAY_MODE_H

#include "tools/play/stage.h"

typedef enum play_eye_kind { PLAY_EYE_ORBIT, PLAY_EYE_INSIDE, PLAY_EYE_FLAT } play_eye_kind;

typedef enum play_fit {
    PLAY_UNFIT,
    /* It can show the files, with defaults for what they lack. */
    PLAY_POSSIBLE,
    /* The files are what it is for. */
    PLAY_CALLED_FOR
} play_fit;

struct play_verifier;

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
    bool (*shown)(const play_file *file);
    play_fit (*fit)(const play_files *files);
    /* Into the bound framebuffer, as linear light times u_exposure. */
    bool (*draw)(play_stage *stage, const play_shot *shot, bake_error *err);
    /* Probes the shader functions that are its own; may be NULL. */
    bool (*verify)(struct play_verifier *verifier);
    /* Frees what its state holds, if it has one. */
    void (*release)(void *state);
} play_mode;

#define PLAY_ROUGHNESS_KNOB                                                                        \
    { "roughness", {0.5}, 0, 1 }
#define PLAY_BUMP_KNOB                                                                             \
    { "bump", {0.4}, 0, 4 }
#define PLAY_ALBEDO_KNOB                                                                           \
    { "albedo", {0.6, 0.6, 0.6}, 0, 1, .is_colour = true }

/* The knobs of every mode, for the lens and the colours. */
extern const play_knob play_camera_knobs[];

/* A mode's own knobs and then those; NULL past the last. */
const play_knob *play_mode_knob(const play_mode *mode, size_t index);

/* Ends with NULL. */
extern const play_mode *const play_modes[];

extern const play_mode play_mode_ao, play_mode_bent, play_mode_ibl, play_mode_aperture,
    play_mode_sky, play_mode_image, play_mode_subdiv, play_mode_hair, play_mode_aging,
    play_mode_layers, play_mode_skin;

/* What a mode keeps with a stage: zeroed at first. NULL without memory. */
void *play_mode_state(play_stage *stage, const play_mode *mode, size_t size, bake_error *err);

bool play_mode_named(const play_mode **mode, const char *name, bake_error *err);

/* The mode that the files call for. */
const play_mode *play_mode_for(const play_files *files);

/* The next one, forwards or backwards, that can show the files. */
const play_mode *play_mode_after(const play_mode *mode, int step, const play_files *files);

/* Fails, and says what is lacking, if the mode cannot show the files. */
bool play_mode_check(const play_mode *mode, const play_files *files, bake_error *err);

#endif
