/* One part of a bake; bake-formats(5) has its layout. The parts hold the bake's inputs between
 * them, so that they can be merged anywhere. */
#ifndef BAKE_FORMATS_SHARD_H
#define BAKE_FORMATS_SHARD_H

#include "formats/io/file.h"

#define BAKE_SHARD_MAGIC "\x89SHARD\r\n"

enum { BAKE_SHARD_VERSION = 1, BAKE_MAX_SHARDS = 100000 };

/* Its bytes are borrowed. */
typedef struct bake_shard {
    /* From 1. */
    uint32_t number, count;
    /* The arguments of bake-ao, each with its closing zero. */
    bake_bytes words;
    /* The inputs' paths, sizes and checksums; and this part's slice of their contents. */
    bake_bytes listing, slice;
    bake_bytes results;
} bake_shard;

/* Reads the listing and the slice from `paths`, which each have their closing zero. */
bool bake_shard_encode(bake_bytes *file, bake_shard shard, const bake_bytes *paths,
                       const bake_files *files, bake_error *err);

/* Checks it, and points into the file. */
bool bake_shard_decode(bake_shard *shard, const bake_bytes *file, bake_error *err);

/* Whether two are parts of one bake. */
bool bake_shards_match(const bake_shard *a, const bake_shard *b);

/* Whether its inputs are still on disk as they were. */
bool bake_shard_is_current(const bake_shard *shard);

/* From all the parts of a bake, in order. `files` becomes an array of bake_held_file that points
 * into `contents` and the first part. Free both even after a failure. */
bool bake_shards_inputs(bake_files *files, const bake_shard *shards, bake_error *err);

#endif
