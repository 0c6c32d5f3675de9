/* What bake-ao --shard, bake-merge and bake-slurm agree on. */
#ifndef BAKE_AO_SHARDS_H
#define BAKE_AO_SHARDS_H

#include "formats/baked/shard.h"
#include "tools/ao/job.h"

/* What a name means for the work: its {material} and {udim}, and whether it is of a glTF or a cage.
 * Endings that are no output's, such as a part's number, are skipped. */
const char *ao_bare_name(const char *path);

/* The arguments, before ao_check_args settles them, with bare names for the outputs. */
void ao_record_words(bake_bytes *words, const ao_args *args, const char *input);

/* Parses words that each have their closing zero, and that must last as long as the arguments do.
 * Free `operands` and the table of options even after a failure. */
bool ao_parse_words(bake_list *operands, const cli_option *options, const bake_bytes *words,
                    bake_error *err);

/* Does bake-ao's work for one part. */
bool ao_write_shard(ao_job *job);

#endif
