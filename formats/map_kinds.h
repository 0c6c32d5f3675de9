/* The one table of the kinds of map that bake-ao writes. The options of bake-ao, bake-merge and
 * bake-slurm, a shard's record of its maps, the files' labels, and the packing of values into
 * integers all come from it. A new kind is a row here, and the code in libbake that fills its
 * layer.
 */
#ifndef BAKE_FORMATS_MAP_KINDS_H
#define BAKE_FORMATS_MAP_KINDS_H

#include "occlusion/map_set.h"

/* What a map's values are, which decides how an integer format stores them from 0 to 1. */
typedef enum bake_map_values {
    BAKE_VALUES_FRACTION,
    /* Three channels from -1 to 1. */
    BAKE_VALUES_DIRECTION,
    /* A direction, and then an angle from 0 to pi / 2. */
    BAKE_VALUES_CAP,
    /* From 0, or from minus the label's "reach", up to that reach. */
    BAKE_VALUES_LENGTH,
    BAKE_VALUES_SIGNED_LENGTH
} bake_map_values;

typedef struct bake_map_kind {
    /* The "kind" in its label. */
    const char *name;
    /* The option that names its file, and that option's help. */
    const char *option, *help;
    /* The file holds the first channel_count channels of this layer. */
    bake_map_layer layer;
    uint32_t channel_count;
    bake_map_values values;
    bool needs_high;
} bake_map_kind;

/* A set of kinds is a uint32_t with a bit for each row. The first row is ao, whose option is -o. */
enum { BAKE_MAP_AO = 0, BAKE_MAX_MAP_KINDS = 32 };

extern const bake_map_kind bake_map_kinds[];
extern const size_t bake_map_kind_count;

/* Returns the row with this name, or NULL. */
const bake_map_kind *bake_map_kind_named(const char *name);

/* Returns the bit of the row with this name, or 0. */
uint32_t bake_map_bit(const char *name);

#endif
