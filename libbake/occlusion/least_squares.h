/* Finding the vertex values whose linear interpolation is nearest to a function over the faces
 * (Kavan, Bargteil and Sloan 2011, Least Squares Vertex Baking). The system is the mesh's mass
 * matrix, plus a small penalty on changes of slope across edges. It is never stored: conjugate
 * gradients apply it triangle by triangle. */
#ifndef BAKE_OCCLUSION_LEAST_SQUARES_H
#define BAKE_OCCLUSION_LEAST_SQUARES_H

#include "core/mesh.h"

/* Two triangles that share an edge. The vertices are the edge's two ends and then the two across
 * it. Their values times the weights sum to the change of slope across the edge, scaled for the
 * penalty. */
typedef struct bake_hinge {
    uint32_t vertices[4];
    float weights[4];
} bake_hinge;

typedef struct bake_fitting {
    const bake_mesh *mesh;
    /* For each vertex, the one that it shares its value with, as bake_weld gives it. */
    const uint32_t *welded;
    /* Each triangle's area, divided by the mean area. */
    double *areas;
    bake_hinge *hinges;
    size_t hinge_count;
} bake_fitting;

/* Works out the areas and hinges of a mesh. Keeps the pointers `mesh` and `welded`. Fails only for
 * lack of memory; call bake_fitting_free even then. */
bool bake_fitting_create(bake_fitting *fitting, const bake_mesh *mesh, const uint32_t *welded,
                         bake_error *err);
void bake_fitting_free(bake_fitting *fitting);

/* Solves for one function. On entry `values` has, for each welded vertex, the integral of the
 * function times that vertex's barycentric weight, using the fitting's areas. On return it has the
 * vertex values. `scratch` has room for four doubles for each vertex. */
void bake_fitting_solve(double *values, double *scratch, const bake_fitting *fitting);

#endif
