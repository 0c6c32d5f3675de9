/* A progress bar on stderr, which shows only once work has gone on for a while. */
#ifndef BAKE_CLI_PROGRESS_H
#define BAKE_CLI_PROGRESS_H

#include <stdbool.h>

typedef struct cli_progress {
    const char *name;
    /* 0 until the first call. */
    double start_seconds;
    double drawn_seconds;
    double fraction;
} cli_progress;

/* On a clock that only goes forwards. */
double cli_seconds(void);

/* A bake_run's progress function; user is a cli_progress. */
bool cli_progress_draw(void *user, double fraction);

void cli_progress_clear(cli_progress *progress);

#endif
