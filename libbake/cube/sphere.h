/* How an image of any layout lies on the sphere: as one, two or six equal patches. */
#ifndef BAKE_CUBE_SPHERE_H
#define BAKE_CUBE_SPHERE_H

#include "core/image.h"
#include "core/maths.h"

#include <bake/sky.h>

typedef enum bake_projection {
    BAKE_PLANE,
    BAKE_CYLINDER,
    BAKE_DISC,
    BAKE_OCTAHEDRON
} bake_projection;

typedef struct bake_patch {
    /* Its top left texel in the image. */
    uint32_t left, top;
    /* The directions of right, down and ahead at its middle. */
    float axes[3][3];
} bake_patch;

typedef struct bake_sphere {
    bake_image image;
    bake_projection projection;
    /* Of each patch. */
    uint32_t width, height;
    /* 1/2 where the outermost texels' centres, not their edges, lie on the patch's border. */
    float inset;
    uint32_t patch_count;
    bake_patch patches[6];
} bake_sphere;

/* Places in a patch, in texels from its corner, and their directions. */
typedef struct bake_spots {
    alignas(64) float x[BAKE_LANES];
    float y[BAKE_LANES];
    float direction[3][BAKE_LANES];
    /* In steradians: of a texel, or of one unit of area there. */
    float solid_angle[BAKE_LANES];
    int32_t patch[BAKE_LANES];
} bake_spots;

/* Fails unless the image has the layout's shape. Shares the sky's texels, and never reads them. */
bool bake_sphere_of(bake_sphere *sphere, const bake_sky *sky, bake_error *err);

/* The same, for the bakers: the image must be RGB as well. */
bool bake_sphere_of_rgb(bake_sphere *sphere, const bake_sky *sky, bake_error *err);

/* Makes a black RGB sky whose faces, or whose height, have this size. */
bool bake_sky_create(bake_sky *sky, bake_layout layout, uint32_t size, bake_error *err);

/* The side of a texel of mean area, in radians. */
float bake_sphere_texel_size(const bake_sphere *sphere);

/* From x and y, which may lie a little outside the patch, to direction and solid_angle. */
void bake_sphere_directions(bake_spots *spots, const bake_sphere *sphere, size_t patch);

/* From direction to patch, x and y. The texel at that place always holds sky. */
void bake_sphere_locate(bake_spots *spots, const bake_sphere *sphere);

typedef struct bake_block {
    size_t patch;
    uint32_t x, y;
    /* 2 for four rows of four texels, 3 for two rows of eight, 4 for one row. */
    uint32_t log_width;
} bake_block;

/* The directions and solid angles of 16 texels, row by row. Those that are outside the patch or
 * hold no sky have no solid angle. */
void bake_sphere_texels(bake_spots *spots, const bake_sphere *sphere, bake_block block);

/* Their colours; outside the patch, the nearest texel's. */
void bake_sphere_colours(float rgb[3][BAKE_LANES], const bake_sphere *sphere, bake_block block);

BAKE_INLINE float *bake_sphere_texel(const bake_sphere *sphere, size_t patch, size_t x, size_t y) {
    return bake_texel(&sphere->image, sphere->patches[patch].left + x,
                      sphere->patches[patch].top + y);
}

/* The rows of all patches, one after another: their count, and the block that starts one. */
BAKE_INLINE size_t bake_sphere_row_count(const bake_sphere *sphere) {
    return (size_t)sphere->patch_count * sphere->height;
}

BAKE_INLINE bake_block bake_sphere_row(const bake_sphere *sphere, size_t row) {
    return (bake_block){row / sphere->height, 0, (uint32_t)(row % sphere->height), 4};
}

BAKE_INLINE float *bake_sphere_row_texels(const bake_sphere *sphere, size_t row) {
    const bake_block start = bake_sphere_row(sphere, row);
    return bake_sphere_texel(sphere, start.patch, 0, start.y);
}

/* The block that is number item when the patches are cut into squares of a side, and their count.
 */
bake_block bake_sphere_square(const bake_sphere *sphere, size_t item, uint32_t side);
size_t bake_sphere_square_count(const bake_sphere *sphere, uint32_t side);

/* Makes a one-channel image of each texel's solid angle. */
bool bake_sky_solid_angles(bake_image *angles, const bake_sky *sky, bake_error *err);

#endif
