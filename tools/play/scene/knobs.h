/* Knobs are the named settings that --set and the arrow keys change. Each is also given to the
 * shaders as the uniform u_NAME, with _ for -, so that many need no code of their own. */
#ifndef BAKE_PLAY_KNOBS_H
#define BAKE_PLAY_KNOBS_H

#include "formats/io/bytes.h"

enum { PLAY_MAX_KNOBS = 96 };

typedef struct play_knob {
    const char *name;
    double value[3];
    double least, most;
    bool is_colour, is_whole;
    /* Names with | between them, of which value[0] is an index; or NULL for a number. */
    const char *choices;
} play_knob;

/* Start it zeroed. */
typedef struct play_knobs {
    play_knob items[PLAY_MAX_KNOBS];
    size_t count;
} play_knobs;

/* Adds a list that ends with a nameless knob, or NULL. A name that is there already is skipped. */
void play_knobs_add(play_knobs *knobs, const play_knob *list);

/* Returns the index of a knob, which must have been added. */
size_t play_knobs_find(const play_knobs *knobs, const char *name);

/* Sets a knob from NAME=VALUE. A wrong name or value is a usage error that says what is right. */
bool play_knobs_set(play_knobs *knobs, const char *text, bake_error *err);

/* Steps a knob up or down: by one choice, by 1 if it is whole, or else by 1/20 of its range. */
void play_knob_turn(play_knob *knob, int steps);

/* Appends NAME=VALUE to `text`. */
void play_knob_print(bake_bytes *text, const play_knob *knob);

#endif
