/* The vertex values whose interpolation is nearest to a function over the faces (Kavan, Bargteil
 * and Sloan 2011, Least Squares Vertex Baking). */
#ifndef BAKE_OCCLUSION_LEAST_SQUARES_H
#define BAKE_OCCLUSION_LEAST_SQUARES_H

#include "core/mesh.h"

/* An edge's two ends and the two vertices across it, with the weights that give its crease. */
typedef struct bake_hinge {
    uint32_t vertices[4];
    float weights[4];
} bake_hinge;

typedef struct bake_fitting {
    const bake_mesh *mesh;
    /* For each vertex, the one that it shares its value with. */
    const uint32_t *welded;
    /* Of each triangle, as a part of their mean. */
    double *areas;
    bake_hinge *hinges;
    size_t hinge_count;
} bake_fitting;

/* Keeps the pointers. Free it even after a failure. */
bool bake_fitting_create(bake_fitting *fitting, const bake_mesh *mesh, const uint32_t *welded,
                         bake_error *err);
void bake_fitting_free(bake_fitting *fitting);

/* `values` has, for each vertex, the integral of the function times its weight, with those areas.
 * They become the solution. `scratch` has room for four times as many. */
void bake_fitting_solve(double *values, double *scratch, const bake_fitting *fitting);

#endif
