/* Dependencies in make's syntax, which has its own escape for each character that is special. */
#ifndef BAKE_JOBS_DEPFILE_H
#define BAKE_JOBS_DEPFILE_H

#include "formats/io/bytes.h"

/* Appends a rule by which the targets depend on the inputs. Both are paths that each have their
 * closing zero. Every input also gets an empty rule, so that make goes on when a side file is
 * deleted. Fails for a name that make has no way to spell. */
bool bake_depfile_encode(bake_bytes *out, const bake_bytes *targets, const bake_bytes *inputs,
                         bake_error *err);

#endif
