#include "tools/play/modes/modes.h"

#include "core/error.h"

#include <string.h>

/* Where the files call for several, the last one wins. */
const play_mode *const play_modes[] = {&play_mode_image,  &play_mode_sky,      &play_mode_ao,
                                       &play_mode_bent,   &play_mode_aperture, &play_mode_ibl,
                                       &play_mode_skin,   &play_mode_subdiv,   &play_mode_aging,
                                       &play_mode_layers, &play_mode_hair,     NULL};

enum { MODE_COUNT = BAKE_COUNT_OF(play_modes) - 1 };

static int index_of(const play_mode *mode) {
    int index = 0;
    while (play_modes[index] != mode) {
        index++;
    }
    return index;
}

bool play_mode_named(const play_mode **mode, const char *name, bake_error *err) {
    for (size_t i = 0; i < MODE_COUNT; i++) {
        if (strcmp(play_modes[i]->name, name) == 0) {
            *mode = play_modes[i];
            return true;
        }
    }
    bake_error_set(err, BAKE_ERROR_USAGE, "--mode takes one of ");
    for (size_t i = 0; i < MODE_COUNT; i++) {
        bake_error_reword(err, "%s%s%s", err->message, i ? "|" : "", play_modes[i]->name);
    }
    return BAKE_REWORD(err, "%s, not '%s'", err->message, name);
}

const play_mode *play_mode_for(const play_files *files) {
    const play_mode *mode = &play_mode_ibl;
    for (size_t i = 0; i < MODE_COUNT; i++) {
        mode = play_modes[i]->fit(files) == PLAY_CALLED_FOR ? play_modes[i] : mode;
    }
    return mode;
}

const play_mode *play_mode_after(const play_mode *mode, int step, const play_files *files) {
    int index = index_of(mode);
    do {
        index = (index + step + MODE_COUNT) % MODE_COUNT;
    } while (play_modes[index]->fit(files) == PLAY_UNFIT);
    return play_modes[index];
}

bool play_mode_check(const play_mode *mode, const play_files *files, bake_error *err) {
    return mode->fit(files) != PLAY_UNFIT ||
           BAKE_FAIL(err, UNSUPPORTED, "mode %s needs %s", mode->name, mode->needs);
}

void play_view_init(play_view *view) {
    *view = (play_view){.camera = {30, PLAY_ELEVATION_DEGREES, 1},
                        .light = {(double)NAN, (double)NAN, (double)NAN},
                        .exposure_stops = (double)NAN};
    for (size_t i = 0; play_modes[i]; i++) {
        play_knobs_add(&view->knobs, play_modes[i]->knobs);
    }
    play_knobs_add(&view->knobs, play_camera_knobs);
}
