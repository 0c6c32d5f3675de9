/* Notices that the loaded files have changed, by polling a digest of their inodes, sizes and times.
 * Polling needs no service of the system, and also sees a file that is replaced by renaming. */
#ifndef BAKE_PLAY_WATCH_H
#define BAKE_PLAY_WATCH_H

#include "formats/io/bytes.h"

typedef struct play_watch {
    /* The watched paths, each with its closing zero. */
    bake_bytes paths;
    /* The digests at the time of the load and at the last poll. */
    uint64_t loaded, seen;
    /* When the load began, on the wall clock. */
    double load_seconds;
} play_watch;

/* Call these before and after a load, which adds the files that it opens to `paths`. Start the
 * watch zeroed. */
void play_watch_begin(play_watch *watch);
void play_watch_end(play_watch *watch);

/* Returns whether the files have changed since the load but not since the last poll, so that a file
 * that is still being written is left until it rests. */
bool play_watch_poll(play_watch *watch);

#endif
