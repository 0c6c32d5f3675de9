#include "tools/cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#define QUIET_SECONDS 1.0
#define REDRAW_SECONDS 0.2

double cli_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

bool cli_progress_draw(void *user, double fraction) {
    cli_progress *progress = user;
    const double now = cli_seconds();
    /* A fall is the start of another step. */
    if (progress->start_seconds == 0 || fraction < progress->fraction) {
        progress->start_seconds = now;
    }
    progress->fraction = fraction;
    const double elapsed = now - progress->start_seconds;
    if (elapsed > QUIET_SECONDS && now - progress->drawn_seconds > REDRAW_SECONDS && fraction > 0) {
        const char bar[] = "##############################";
        const int width = (int)sizeof bar - 1;
        const long left = lround(elapsed * (1 - fraction) / fraction);
        (void)fprintf(stderr, "\r%s: [%-*.*s] %3.0f%%, %ld:%02ld left\033[K", progress->name, width,
                      (int)(fraction * width), bar, 100 * fraction, left / 60, left % 60);
        progress->drawn_seconds = now;
    }
    return true;
}

void cli_progress_clear(cli_progress *progress) {
    if (progress->drawn_seconds > 0) {
        (void)fputs("\r\033[K", stderr);
    }
    progress->start_seconds = progress->drawn_seconds = 0;
}
