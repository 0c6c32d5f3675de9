/* How much memory there is, so that a job can refuse at once what it could never finish. */
#ifndef BAKE_JOBS_MEMORY_LIMIT_H
#define BAKE_JOBS_MEMORY_LIMIT_H

/* Returns the least of the machine's memory, the process's limits and its container's, in bytes. */
double bake_memory_limit(void);

#endif
