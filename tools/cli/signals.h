/* Holding back the signals that would end a tool, while its temporary files exist. A held signal
 * still interrupts a wait for a pipe. */
#ifndef BAKE_CLI_SIGNALS_H
#define BAKE_CLI_SIGNALS_H

#include <stdbool.h>

/* Starts to hold signals, if it has not yet. Returns whether one has come. */
bool cli_hold_signals(void);

/* Stops holding them, and ends the program by the one that came, if any did. */
void cli_release_signals(void);

#endif
