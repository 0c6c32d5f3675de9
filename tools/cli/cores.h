/* Tools that make runs side by side share the cores, through locks on one file: a byte for each
 * core. The kernel drops a process's locks when it ends, so a killed tool holds none. */
#ifndef BAKE_CLI_CORES_H
#define BAKE_CLI_CORES_H

#include "fault.h"

/* Waits for one core, and takes the other free ones too unless another tool is waiting. It takes at
 * most `wanted`, where 0 is all of them, and gives how many. They are held until the program ends.
 */
bool cli_take_cores(uint32_t *taken, uint32_t wanted, const char *path, cli_fault *fault);

#endif
