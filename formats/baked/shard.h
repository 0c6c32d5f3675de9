/* A shard: one part of a bake that several machines share. bake-formats(5) gives its layout. It
 * holds the job, the results of its own rays, and an equal slice of each input file that the merge
 * reads. So the shards hold those between them, and can be merged anywhere. A file that only casts
 * shade is just listed, with its size and checksum. */
#ifndef BAKE_FORMATS_SHARD_H
#define BAKE_FORMATS_SHARD_H

#include "formats/baked/shard_job.h"
#include "formats/io/file.h"

#define BAKE_SHARD_MAGIC "\x89SHARD\r\n"

enum { BAKE_SHARD_VERSION = 2, BAKE_MAX_SHARDS = 100000 };

typedef struct bake_shard {
    /* The number counts from 1. */
    uint32_t number, count;
    /* The version of the file that it was read from. */
    uint32_t version;
    /* The job as bake_shard_job_encode gives it, whatever the version. The shard owns this. */
    bake_bytes job;
    /* The inputs' paths, sizes and checksums, and this shard's slice of their contents. */
    bake_bytes listing, slice;
    /* What bake_share_exchange handed on, pass after pass. */
    bake_bytes results;
} bake_shard;

/* Encodes a shard into an empty buffer. The listing and the slice are made here, by reading the
 * files at `paths`, which each have their closing zero. Only those that are also in `carried` are
 * sliced. */
bool bake_shard_encode(bake_bytes *file, bake_shard shard, const bake_bytes *paths,
                       const bake_bytes *carried, const bake_files *files, bake_error *err);

/* Checks a file of any version. The shard points into the file, but for its job: free that with
 * bake_bytes_free, even after a failure. */
bool bake_shard_decode(bake_shard *shard, const bake_bytes *file, bake_error *err);

/* Returns whether two shards are parts of one bake. */
bool bake_shards_match(const bake_shard *a, const bake_shard *b);

/* Returns whether the shard's inputs are still on disk as they were. */
bool bake_shard_is_current(const bake_shard *shard);

/* Joins the slices of all a bake's shards, which match and are given in order, into files in
 * memory. Start `files` zeroed, and free it with bake_memory_files_free even after a failure. */
bool bake_shards_inputs(bake_files *files, const bake_shard *shards, bake_error *err);

#endif
