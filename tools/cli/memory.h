#ifndef BAKE_CLI_MEMORY_H
#define BAKE_CLI_MEMORY_H

/* In bytes: the least of the machine's memory, the process's limits and its container's. */
double cli_memory_limit(void);

#endif
