#include "progress.h"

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

void cli_progress_draw(cli_progress *progress, double fraction) {
    const double now = cli_seconds();
    if (progress->start_seconds == 0) {
        progress->start_seconds = now;
    }

    const double elapsed = now - progress->start_seconds;
    if (elapsed > QUIET_SECONDS && now - progress->drawn_seconds > REDRAW_SECONDS && fraction > 0) {
        const char bar[] = "##############################";
        const int width = (int)sizeof bar - 1;
        const long left = lround(elapsed * (1 - fraction) / fraction);
        (void)fprintf(stderr, "\r%s: [%-*.*s] %3.0f%%, %ld:%02ld left\033[K", progress->name, width,
                      (int)(fraction * width), bar, 100 * fraction, left / 60, left % 60);
        progress->drawn_seconds = now;
    }
}

void cli_progress_clear(cli_progress *progress) {
    if (progress->drawn_seconds > 0) {
        (void)fputs("\r\033[K", stderr);
    }
    progress->drawn_seconds = 0;
}
