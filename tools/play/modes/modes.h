/* The list of modes, and choosing among them. Each mode says how well it fits the files, so that
 * the player needs no --mode to show them in the way that they were baked for. */
#ifndef BAKE_PLAY_MODES_H
#define BAKE_PLAY_MODES_H

#include "tools/play/gl/draw.h"

/* Several modes share these knobs, so they must agree on the defaults and the ranges. */
#define PLAY_ROUGHNESS_KNOB                                                                        \
    { "roughness", {0.5}, 0, 1 }
#define PLAY_BUMP_KNOB                                                                             \
    { "bump", {0.4}, 0, 4 }
#define PLAY_ALBEDO_KNOB                                                                           \
    { "albedo", {0.6, 0.6, 0.6}, 0, 1, .is_colour = true }

/* Every mode, and then NULL. */
extern const play_mode *const play_modes[];

extern const play_mode play_mode_ao, play_mode_bent, play_mode_ibl, play_mode_aperture,
    play_mode_sky, play_mode_image, play_mode_subdiv, play_mode_hair, play_mode_aging,
    play_mode_layers, play_mode_skin;

/* Finds a mode by its name. A wrong name is a usage error that lists the right ones. */
bool play_mode_named(const play_mode **mode, const char *name, bake_error *err);

/* Returns the mode that the files call for, or else ibl, which can show anything. */
const play_mode *play_mode_for(const play_files *files);

/* Returns the next mode that can show the files: forwards for a step of 1, and backwards for -1. */
const play_mode *play_mode_after(const play_mode *mode, int step, const play_files *files);

/* Fails, and says what is lacking, if the mode cannot show the files. */
bool play_mode_check(const play_mode *mode, const play_files *files, bake_error *err);

/* Sets the default view, which has the knobs of every mode but no mode yet. */
void play_view_init(play_view *view);

#endif
