#include "tools/play/watch.h"

#include <string.h>
#include <sys/stat.h>
#include <time.h>

static double seconds_of(struct timespec time) {
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Hashes what stat says of each path, and gives the time of the latest change. */
static uint64_t digest(const bake_bytes *paths, double *latest_seconds) {
    uint64_t sum = 1;
    *latest_seconds = 0;
    BAKE_EACH_TEXT(path, paths) {
        struct stat s;
        if (stat(path, &s) != 0) {
            memset(&s, 0, sizeof s);
        }
        const uint64_t facts[] = {s.st_ino, (uint64_t)s.st_size, (uint64_t)s.st_ctim.tv_sec,
                                  (uint64_t)s.st_ctim.tv_nsec};
        for (size_t i = 0; i < sizeof facts / sizeof *facts; i++) {
            sum = (sum ^ facts[i]) * 0x9E3779B97F4A7C15U + 1;
        }
        if (seconds_of(s.st_ctim) > *latest_seconds) {
            *latest_seconds = seconds_of(s.st_ctim);
        }
    }
    return sum;
}

static double now_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return seconds_of(now);
}

void play_watch_begin(play_watch *watch) {
    bake_bytes_free(&watch->paths);
    watch->load_seconds = now_seconds();
}

void play_watch_end(play_watch *watch) {
    double latest = 0;
    watch->seen = digest(&watch->paths, &latest);
    /* A file that changed during the load may have been read before it did. File times lag the
     * clock by a tick. */
    const bool is_stale = latest >= watch->load_seconds - 0.02 && latest <= now_seconds();
    watch->loaded = is_stale ? ~watch->seen : watch->seen;
}

bool play_watch_poll(play_watch *watch) {
    double latest = 0;
    const uint64_t before = watch->seen;
    watch->seen = digest(&watch->paths, &latest);
    return watch->seen == before && watch->seen != watch->loaded;
}
