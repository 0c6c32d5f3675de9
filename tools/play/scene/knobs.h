/* The settings of modes, which --set and the arrow keys change. Each is the uniform of its name,
 * after "u_" and with _ for -. */
#ifndef BAKE_PLAY_KNOBS_H
#define BAKE_PLAY_KNOBS_H

#include "formats/io/bytes.h"

enum { PLAY_MAX_KNOBS = 96 };

typedef struct play_knob {
    const char *name;
    double value[3];
    double least, most;
    bool is_colour, is_whole;
    /* With | between them; the value is an index. */
    const char *choices;
} play_knob;

/* Start it zeroed. */
typedef struct play_knobs {
    play_knob items[PLAY_MAX_KNOBS];
    size_t count;
} play_knobs;

/* From a list that ends with a knob that has no name. Knobs of one name are one knob. */
void play_knobs_add(play_knobs *knobs, const play_knob *list);

/* The index of a knob that was added. */
size_t play_knobs_find(const play_knobs *knobs, const char *name);

/* From NAME=VALUE. */
bool play_knobs_set(play_knobs *knobs, const char *text, bake_error *err);

/* One step up or down. */
void play_knob_turn(play_knob *knob, int steps);

/* As NAME=VALUE. */
void play_knob_print(bake_bytes *text, const play_knob *knob);

#endif
