/* Running other programs. */
#ifndef BAKE_CLI_PROCESS_H
#define BAKE_CLI_PROCESS_H

#include "formats/io/bytes.h"

/* Runs one from PATH, with no shell, and appends what it prints. Each word has its closing zero.
 * Fails unless it exits with 0. */
bool cli_run(bake_bytes *output, const bake_bytes *words, bake_error *err);

/* Appends `before` as it is, and the text as one word for sh. */
void cli_quote(bake_bytes *command, const char *before, const char *text);

/* The same for the path of a tool that lies beside this one. */
void cli_quote_sibling(bake_bytes *command, const char *tool);

#endif
