/* The player's window: it draws, takes input, and loads the files anew when they change. */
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

/* Replaces the stage, if all the files load and the view's mode, if it has one, can show them. */
bool play_load(play_player *player, bake_error *err);

/* Until it is closed. Fails only if the first picture cannot be drawn: later troubles are shown in
 * the window and on stderr, and pass when the files are mended. */
bool play_window_run(play_player *player, GLFWwindow *window, bake_error *err);

#endif
