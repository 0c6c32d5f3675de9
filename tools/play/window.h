/* The player's window: a loop that takes input, runs the clock, draws when something has changed,
 * and loads the files again when they change on disk. */
#ifndef BAKE_PLAY_WINDOW_H
#define BAKE_PLAY_WINDOW_H

#include "tools/play/controls.h"
#include "tools/play/gl/context.h"
#include "tools/play/watch.h"

typedef struct play_player {
    play_sources sources;
    play_stage *stage;
    play_watch watch;
    play_controls controls;
} play_player;

/* Loads the sources into a new stage, and frees the old one. If a file fails to load, or the view
 * has a mode that cannot show the files, it fails and the old stage stays. */
bool play_load(play_player *player, bake_error *err);

/* Runs until the window is closed. Fails only if the first picture cannot be drawn: later errors
 * are shown in the window and on stderr, and go away when the files are mended. */
bool play_window_run(play_player *player, GLFWwindow *window, bake_error *err);

#endif
