/* Running Slurm's programs, and writing the shell commands that its jobs run. */
#ifndef BAKE_SLURM_PROCESS_H
#define BAKE_SLURM_PROCESS_H

#include "formats/io/bytes.h"

/* Runs a program from PATH, with no shell, and appends what it prints. Each word has its closing
 * zero. Fails unless it exits with 0. */
bool slurm_run(bake_bytes *output, const bake_bytes *words, bake_error *err);

/* Appends `before` as it is, and the text as one word for sh. */
void slurm_quote(bake_bytes *command, const char *before, const char *text);

/* Appends, as one word for sh, the path of a tool that lies in the same folder as this program. */
void slurm_quote_sibling(bake_bytes *command, const char *tool);

#endif
