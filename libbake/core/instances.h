/* Meshes that are held once and placed many times. Each placement is an "instance": a ray is taken
 * into the mesh's own space to meet it, so that no copy of the mesh is ever made. That needs an
 * inverse that floats can follow, and it rounds the ray; this file judges both. */
#ifndef BAKE_CORE_INSTANCES_H
#define BAKE_CORE_INSTANCES_H

#include "core/affine.h"
#include "core/mesh.h"

/* The most placements in one model. */
#define BAKE_MAX_PLACEMENTS (1U << 24)

typedef struct bake_shared_mesh {
    /* It has at least one triangle. */
    bake_mesh mesh;
    /* From the mesh's space, with its origin added, to the model's. Each passes bake_can_instance.
     * One that mirrors keeps the mesh's fronts on the outside, as in glTF. */
    bake_affine *placements;
    uint32_t placement_count;
    /* The number of triangles in the shared meshes that come before it. */
    uint32_t first_triangle;
} bake_shared_mesh;

/* The shared meshes of one model. Start it zeroed; it then has none. */
typedef struct bake_instances {
    bake_shared_mesh *meshes;
    uint32_t mesh_count;
} bake_instances;

/* Returns whether a placement can be undone in floats. It cannot if it flattens the mesh or nearly
 * so, if its scale is extreme, or if it is not made of numbers. */
bool bake_can_instance(const bake_affine *placement);

/* Returns, for each of the mesh's own axes, a bound on how far rounding moves a point of an
 * instance on its way back into the mesh's space. `box` holds the mesh. */
vec3 bake_instance_rounding(const bake_affine *placement, const bake_bounds *box);

/* Fails as bake_mesh_check does, for a faulty mesh or for an instance that lies too far out. */
bool bake_instances_check(const bake_instances *instances, bake_error *err);

/* Returns the number of placements of all the meshes. */
size_t bake_instance_count(const bake_instances *instances);

/* Returns the number of triangles in the meshes, with each mesh counted once. */
size_t bake_shared_triangle_count(const bake_instances *instances);

/* Returns the least box that holds both `bounds` and the triangles of every instance. */
bake_bounds bake_bounds_with_instances(bake_bounds bounds, const bake_instances *instances);

/* Frees the meshes and their placements, and zeroes the struct. */
void bake_instances_free(bake_instances *instances);

#endif
