/* Tools that run side by side share the cores, through locks on one file. */
#ifndef BAKE_CLI_CORES_H
#define BAKE_CLI_CORES_H

#include <bake/core.h>

/* Waits for a core, takes the other free ones too unless a tool is waiting, and sets the run's
 * threads to their number. They are held until the program ends. */
bool cli_take_cores(bake_run *run, const char *path, bake_error *err);

#endif
