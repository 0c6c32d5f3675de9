/* Which triangle each texel of a map shows, and where on it. */
#ifndef BAKE_CORE_ATLAS_H
#define BAKE_CORE_ATLAS_H

#include "core/mesh.h"

/* A texel belongs to a triangle that overlaps its square, however thinly. In order of precedence:
 * one that holds its centre; one that does so after wrapping; the one nearest to the centre.
 * Among equals the first triangle wins. Triangles without area, on the surface or in UV, own
 * nothing. */
typedef struct bake_atlas {
    uint32_t width;
    uint32_t height;
    /* For each texel, 0 or an owner: a triangle, and which wrapped copy of it. */
    uint32_t *owners;
    uint64_t covered_count;
    /* Triangles. */
    uint32_t overlapping_count;
    uint32_t collapsed_count;
    uint32_t out_of_range_count;
} bake_atlas;

/* Rasterises the UVs of a checked mesh. */
bool bake_atlas_create(bake_atlas *atlas, const bake_mesh *mesh, uint32_t width, uint32_t height,
                       const bake_run *run, bake_error *err);
void bake_atlas_free(bake_atlas *atlas);

BAKE_INLINE uint32_t bake_owner_triangle(uint32_t owner) {
    return (owner - 1) / 4;
}

/* An owner's corners in texels, y growing with the row. */
typedef struct bake_footprint {
    double x[3];
    double y[3];
    /* One over twice the signed area. */
    double inverse_area;
} bake_footprint;

bake_footprint bake_atlas_footprint(const bake_atlas *atlas, const bake_mesh *mesh, uint32_t owner);

/* Gives the barycentric weights of the footprint's point nearest to the centre of a texel, and
 * returns the squared distance to it. */
double bake_footprint_nearest(double weights[3], const bake_footprint *footprint, int32_t x,
                              int32_t y);

#endif
