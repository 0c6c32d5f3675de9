/* Noticing that files have changed. */
#ifndef BAKE_PLAY_WATCH_H
#define BAKE_PLAY_WATCH_H

#include "formats/io/bytes.h"

typedef struct play_watch {
    /* Each with its closing zero. */
    bake_bytes paths;
    /* Digests of the files' sizes and times: when they were loaded, and at the last look. */
    uint64_t loaded, seen;
    /* On the wall clock. */
    double load_seconds;
} play_watch;

/* Around a load, which lists the files that it opens in `paths`. Start the watch zeroed. */
void play_watch_begin(play_watch *watch);
void play_watch_end(play_watch *watch);

/* Whether the files have changed since the load, but not since the last call: a file that is
 * still being written is left until it rests. */
bool play_watch_poll(play_watch *watch);

#endif
