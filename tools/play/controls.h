/* What the keys and the mouse do to a view. */
#ifndef BAKE_PLAY_CONTROLS_H
#define BAKE_PLAY_CONTROLS_H

#include "tools/play/gl/draw.h"

typedef enum play_drag { PLAY_ORBIT, PLAY_PAN, PLAY_MOVE_LIGHT } play_drag;

typedef struct play_controls {
    play_view view;
    /* What the view is reset to. */
    play_view first_view;
    /* Among the mode's knobs. */
    size_t knob_index;
    bool shows_help, is_running;
} play_controls;

void play_controls_type(play_controls *controls, const play_stage *stage, uint32_t character);

/* Up and down choose a knob, and left and right turn it. Each step is -1, 0 or 1. */
void play_controls_arrow(play_controls *controls, int right, int down);

/* In a window of this size; the move is in the same units, and y grows downwards. */
void play_controls_drag(play_controls *controls, const play_stage *stage, play_drag drag,
                        const double move[2], const int size[2]);

void play_controls_scroll(play_controls *controls, double notches);

/* The help, or how to get it; and the state of the view. */
void play_controls_print(bake_bytes *text, const play_controls *controls, const play_stage *stage);

#endif
