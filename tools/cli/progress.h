/* A progress bar on stderr, which shows only once work has gone on for a while. */
#ifndef BAKE_CLI_PROGRESS_H
#define BAKE_CLI_PROGRESS_H

typedef struct cli_progress {
    const char *name;
    /* When the work began, and when the bar was last drawn. Each is 0 until then. */
    double start_seconds, drawn_seconds;
} cli_progress;

/* Returns the time on a clock that only goes forwards. */
double cli_seconds(void);

/* Draws the bar and the time that is left, at most five times a second. */
void cli_progress_draw(cli_progress *progress, double fraction);

/* Wipes the bar, if it is there, so that a message can take its line. */
void cli_progress_clear(cli_progress *progress);

#endif
