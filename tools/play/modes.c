#include "tools/play/mode.h"

#include "core/error.h"

#include <string.h>

/* Where the files call for several, the last one wins. */
const play_mode *const play_modes[] = {&play_mode_image,  &play_mode_sky,      &play_mode_ao,
                                       &play_mode_bent,   &play_mode_aperture, &play_mode_ibl,
                                       &play_mode_skin,   &play_mode_subdiv,   &play_mode_aging,
                                       &play_mode_layers, &play_mode_hair,     NULL};

enum { MODE_COUNT = BAKE_COUNT_OF(play_modes) - 1 };

_Static_assert((int)MODE_COUNT <= (int)PLAY_MAX_MODES, "A stage has a state for each.");

const play_knob play_camera_knobs[] = {{"defocus", {0}, 0, 1},
                                       {"focus", {0}, -2, 2},
                                       {"hue", {0}, -180, 180},
                                       {"saturation", {1}, 0, 2},
                                       {"brightness", {1}, 0, 2},
                                       {"contrast", {1}, 0, 2},
                                       {0}};

const play_knob *play_mode_knob(const play_mode *mode, size_t index) {
    size_t own = 0;
    while (mode->knobs && mode->knobs[own].name) {
        own++;
    }
    if (index < own) {
        return &mode->knobs[index];
    }
    return index - own + 1 < BAKE_COUNT_OF(play_camera_knobs) ? &play_camera_knobs[index - own]
                                                              : NULL;
}

static int index_of(const play_mode *mode) {
    int index = 0;
    while (play_modes[index] != mode) {
        index++;
    }
    return index;
}

void *play_mode_state(play_stage *stage, const play_mode *mode, size_t size, bake_error *err) {
    void **state = &stage->mode_states[index_of(mode)];
    *state = *state ? *state : bake_alloc(1, size, err);
    return *state;
}

bool play_mode_named(const play_mode **mode, const char *name, bake_error *err) {
    bake_error_set(err, BAKE_ERROR_UNSUPPORTED, "--mode takes one of ");
    for (size_t i = 0; i < MODE_COUNT; i++) {
        if (strcmp(play_modes[i]->name, name) == 0) {
            *mode = play_modes[i];
            return true;
        }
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
