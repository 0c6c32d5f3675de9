/* The list of modes. */
#ifndef BAKE_PLAY_MODES_H
#define BAKE_PLAY_MODES_H

#include "tools/play/gl/draw.h"

#define PLAY_ROUGHNESS_KNOB                                                                        \
    { "roughness", {0.5}, 0, 1 }
#define PLAY_BUMP_KNOB                                                                             \
    { "bump", {0.4}, 0, 4 }
#define PLAY_ALBEDO_KNOB                                                                           \
    { "albedo", {0.6, 0.6, 0.6}, 0, 1, .is_colour = true }

/* Ends with NULL. */
extern const play_mode *const play_modes[];

extern const play_mode play_mode_ao, play_mode_bent, play_mode_ibl, play_mode_aperture,
    play_mode_sky, play_mode_image, play_mode_subdiv, play_mode_hair, play_mode_aging,
    play_mode_layers, play_mode_skin;

bool play_mode_named(const play_mode **mode, const char *name, bake_error *err);

/* The mode that the files call for. */
const play_mode *play_mode_for(const play_files *files);

/* The next one, forwards or backwards, that can show the files. */
const play_mode *play_mode_after(const play_mode *mode, int step, const play_files *files);

/* Fails, and says what is lacking, if the mode cannot show the files. */
bool play_mode_check(const play_mode *mode, const play_files *files, bake_error *err);

/* With the knobs of every mode, but no mode yet. */
void play_view_init(play_view *view);

#endif
