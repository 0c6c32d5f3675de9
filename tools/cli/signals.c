#include "signals.h"

#include <signal.h>
#include <stddef.h>

static bool is_holding;
static volatile sig_atomic_t held_signal;

static void hold(int number) {
    held_signal = number;
}

/* A signal that the tool was started with ignored, as under nohup, stays ignored. */
static void set_handlers(void (*handler)(int)) {
    const int numbers[] = {SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            (void)sigaction(numbers[i], &(struct sigaction){.sa_handler = handler}, NULL);
        }
    }
}

bool cli_hold_signals(void) {
    if (!is_holding) {
        set_handlers(hold);
        is_holding = true;
    }
    return held_signal != 0;
}

void cli_release_signals(void) {
    if (is_holding) {
        set_handlers(SIG_DFL);
        is_holding = false;
    }
    if (held_signal) {
        (void)raise(held_signal);
    }
}
