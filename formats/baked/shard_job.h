/* The job that a shard is part of: its input, what it is to produce, and its options. It names no
 * output, since the merge chooses those. In a shard it is a list of "key=value" texts, which
 * bake-formats(5) specifies. Version 1 held a command line instead, and is converted on reading. */
#ifndef BAKE_FORMATS_SHARD_JOB_H
#define BAKE_FORMATS_SHARD_JOB_H

#include "formats/io/bytes.h"

/* What an occlusion job produces. The last two write images. */
typedef enum bake_product {
    BAKE_PRODUCT_VERTICES,
    BAKE_PRODUCT_CAGE,
    BAKE_PRODUCT_GLTF,
    BAKE_PRODUCT_MESH_MAPS,
    BAKE_PRODUCT_TERRAIN_MAPS,
    BAKE_PRODUCTS
} bake_product;

/* All that the outputs' names decide about the work. */
typedef struct bake_output_plan {
    bake_product product;
    /* A bit for each row of bake_map_kinds that is wanted. The first stands for -o of any product.
     */
    uint32_t maps;
    /* Whether there is a set of maps for each material, and for each UDIM tile. */
    bool by_material, by_tile;
} bake_output_plan;

typedef struct bake_shard_job {
    const char *input;
    bake_output_plan plan;
    /* The other options, as "name=value" or "name", each with its closing zero. */
    bake_bytes settings;
} bake_shard_job;

const char *bake_product_name(bake_product product);

/* Appends the job's texts. Equal jobs give equal bytes. */
void bake_shard_job_encode(bake_bytes *texts, const bake_shard_job *job);

/* Reads texts that each have their closing zero, and points into them. Fails for a key or a name
 * that this release does not know. */
bool bake_shard_job_decode(bake_shard_job *job, const bake_bytes *texts, bake_error *err);

/* Appends the texts of the job that a version 1 shard's arguments stand for. */
bool bake_shard_job_convert_v1(bake_bytes *texts, const bake_bytes *arguments, bake_error *err);

#endif
