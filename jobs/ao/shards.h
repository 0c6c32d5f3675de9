/* Baking one shard, and the record of its job, on which bake-ao, bake-merge and bake-slurm agree.
 */
#ifndef BAKE_AO_SHARDS_H
#define BAKE_AO_SHARDS_H

#include "formats/baked/shard.h"
#include "jobs/ao/work.h"

/* Appends the job as a shard holds it. `given` are the options before ao_check_args filled in their
 * defaults, and `checked` is the work after that. */
void ao_record_job(bake_bytes *record, const ao_args *given, const ao_work *checked);

/* Traces the share that the "shard" option names, and encodes it as the job's one output. */
bool ao_write_shard(ao_work *work);

#endif
