/* Cube maps with their mip levels, in the one layout that the GPU is given. They come from files of
 * any layout, such as a panorama or a file for each face, or are filtered from other cubes. */
#ifndef BAKE_PLAY_CUBES_H
#define BAKE_PLAY_CUBES_H

#include "formats/io/table.h"

typedef struct play_cube {
    /* Each level is RGB, with its six faces in a column. */
    bake_image levels[BAKE_MAX_LEVELS];
    uint32_t level_count;
    /* Bits in a channel, as a table counts them. */
    uint32_t depth;
    bake_filter filter;
    bake_curve curve;
    /* The perceptual roughness of every level, or negative if the levels follow `curve`. */
    double roughness;
    /* The exponent of a Phong filter. */
    double exponent;
    /* How many texels were NaN, infinite or negative. */
    uint64_t repaired_count;
    /* The OpenGL texture; 0 until it is first drawn. */
    uint32_t texture;
} play_cube;

/* Gives the filter that a label names. Returns false if it names none. */
bool play_filter_of(bake_filter *filter, const bake_label *label);

/* Makes a cube, taking over the table's texels. If the table is the first file of several that
 * bake-cube wrote, it reads them all and adds them to `opened`. Errors name the file. */
bool play_cube_take(play_cube *cube, bake_table *table, bake_bytes *opened, const bake_run *run,
                    bake_error *err);

/* Makes a cube with faces of `size` texels by filtering the first level of `source`. */
bool play_cube_filter(play_cube *cube, const play_cube *source, bake_filter filter, uint32_t size,
                      uint32_t level_count, const bake_run *run, bake_error *err);

/* Returns about how far a level's filter blurs, in that level's texels. */
double play_cube_blur(const play_cube *cube, uint32_t level);

/* Frees the levels, even after a failure, but not the texture. */
void play_cube_free(play_cube *cube);

#endif
