/* Triangles with holes in them, as leaves and fences have. */
#ifndef BAKE_CORE_CUTOUTS_H
#define BAKE_CORE_CUTOUTS_H

#include "core/maths.h"

typedef enum bake_repeat { BAKE_REPEATS, BAKE_CLAMPS, BAKE_MIRRORS } bake_repeat;

typedef struct bake_mask {
    uint32_t width, height;
    /* 0 to 255, with the top row first. */
    uint8_t *opacities;
} bake_mask;

/* A run of triangles with one material. */
typedef struct bake_cutout {
    uint32_t mask;
    /* What is less opaque is a hole. */
    float least_opacity;
    bake_repeat repeats[2];
} bake_cutout;

/* Of one mesh. Start it zeroed; it then has none. */
typedef struct bake_cutouts {
    uint32_t mask_count;
    bake_mask *masks;
    bake_cutout *items;
    /* For each triangle: its item, plus 1; or 0 if it is solid. */
    uint32_t *of_triangles;
    /* For each triangle's corners, from the top left of the mask. */
    float (*uvs)[3][2];
} bake_cutouts;

/* At the point with these weights for the second and the third corner. */
bool bake_is_cut_out(const bake_cutouts *cutouts, size_t triangle, float second, float third);

void bake_cutouts_free(bake_cutouts *cutouts);

#endif
