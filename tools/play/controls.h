/* What the keys and the mouse do to a view, and the text that describes it on screen. Nothing here
 * knows GLFW: window.c turns its events into these calls. None of them fails. */
#ifndef BAKE_PLAY_CONTROLS_H
#define BAKE_PLAY_CONTROLS_H

#include "tools/play/gl/draw.h"

typedef enum play_drag { PLAY_ORBIT, PLAY_PAN, PLAY_MOVE_LIGHT } play_drag;

typedef struct play_controls {
    play_view view;
    /* The view that the r key returns to. */
    play_view first_view;
    /* The knob that the arrow keys change, as play_mode_knob counts them. */
    size_t knob_index;
    bool shows_help, is_running;
} play_controls;

/* Acts on a typed character, and ignores one that the help does not list. */
void play_controls_type(play_controls *controls, const play_stage *stage, uint32_t character);

/* Chooses a knob with `down` and turns it with `right`. Each is -1, 0 or 1. */
void play_controls_arrow(play_controls *controls, int right, int down);

/* Applies a move of the pointer. It and the window's size are in pixels, with y downwards. */
void play_controls_drag(play_controls *controls, const play_stage *stage, play_drag drag,
                        const double move[2], const int size[2]);

/* Zooms in by a factor of two for every four notches of the wheel. */
void play_controls_scroll(play_controls *controls, double notches);

/* Appends the state of the view to `text`, with the help if that is shown. */
void play_controls_print(bake_bytes *text, const play_controls *controls, const play_stage *stage);

#endif
