/* Cube maps with their levels, from files of any layout or made from other cubes. */
#ifndef BAKE_PLAY_CUBES_H
#define BAKE_PLAY_CUBES_H

#include "formats/io/table.h"

typedef struct play_cube {
    /* RGB, each a column of the six faces. */
    bake_image levels[BAKE_MAX_LEVELS];
    uint32_t level_count;
    /* Bits in a channel, as a table counts them. */
    uint32_t depth;
    bake_filter filter;
    bake_curve curve;
    /* Of every level, or negative where they follow the curve. */
    double roughness;
    double exponent;
    /* Texels that were NaN, infinite or negative. */
    uint64_t repaired_count;
    /* 0 until it is first drawn. */
    uint32_t texture;
} play_cube;

/* Gives the filter that a label names, if it names one. */
bool play_filter_of(bake_filter *filter, const bake_label *label);

/* Takes the table's texels. The first image of a baked chain brings the others with it, and their
 * paths are added to `opened`. Errors name the file. */
bool play_cube_take(play_cube *cube, bake_table *table, bake_bytes *opened, const bake_run *run,
                    bake_error *err);

/* Filters the first level of source. */
bool play_cube_filter(play_cube *cube, const play_cube *source, bake_filter filter, uint32_t size,
                      uint32_t level_count, const bake_run *run, bake_error *err);

/* About how far a level's filter blurs, in its own texels. */
double play_cube_blur(const play_cube *cube, uint32_t level);

/* Frees the levels. The texture is the caller's. */
void play_cube_free(play_cube *cube);

#endif
