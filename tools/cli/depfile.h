/* Dependencies in make's syntax. */
#ifndef BAKE_CLI_DEPFILE_H
#define BAKE_CLI_DEPFILE_H

#include "formats/io/bytes.h"

/* targets and inputs are paths, each with its closing zero. Every input but the first also gets an
 * empty rule, so that make goes on when a side file is deleted. */
bool cli_depfile(bake_bytes *out, const bake_bytes *targets, const bake_bytes *inputs,
                 bake_error *err);

#endif
