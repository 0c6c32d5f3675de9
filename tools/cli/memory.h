#ifndef BAKE_CLI_MEMORY_H
#define BAKE_CLI_MEMORY_H

#include <stdbool.h>

/* In bytes: the least of the machine's memory, the process's limits and its container's. */
double cli_memory_limit(void);

/* Jansson's and C++'s allocations fail where that cannot be handled: the one would leave members
 * out, and the other abort. From now on such a failure ends the tool with a message and this
 * status. */
void cli_watch_memory(const char *name, int status);

/* From now on it is only recorded, since there are temporary files to take away. */
void cli_defer_exhaustion(void);
bool cli_is_exhausted(void);

#endif
