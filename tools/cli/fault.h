/* Why a tool stops: an error from libbake, or one that the command line's own code found. */
#ifndef BAKE_CLI_FAULT_H
#define BAKE_CLI_FAULT_H

#include <bake/core.h>

typedef struct cli_fault {
    /* Start it zeroed, and hand this member to libbake's functions. */
    bake_error err;
    /* The cause that cli_fail was given, if it wrote the message. */
    bake_cause own_cause;
} cli_fault;

/* Records a cause and a message, and returns false. */
__attribute__((format(printf, 3, 4))) bool cli_fail(cli_fault *fault, bake_cause cause,
                                                    const char *format, ...);

bake_cause cli_fault_cause(const cli_fault *fault);

#endif
