/* High-to-low baking: finding, for a point on a coarse ("low") mesh, the point on the detailed
 * ("high") mesh that it stands for. A ray starts outside the low surface and goes inwards along its
 * normal, or from a cage, until it meets a high triangle that faces outwards. */
#ifndef BAKE_OCCLUSION_PROJECTION_H
#define BAKE_OCCLUSION_PROJECTION_H

#include "occlusion/surface.h"

typedef struct bake_projection {
    /* The high mesh, with normals. Its triangles are those of the scene's first mesh. */
    const bake_mesh *high;
    /* A group for each triangle of each mesh, or both NULL. A low triangle sees the high ones of
     * its own group; group 0 sees all, and is seen by all. */
    const uint32_t *low_groups, *high_groups;
    /* How far out along the normal the search starts, and how far in it ends, in the meshes'
     * units. */
    double distance;
    /* If not NULL, xyz for each corner of the low mesh: the offset from it to where the search
     * starts, in place of the normal times `distance`. */
    const float *cage;
    /* If not NULL, a scene of the whole low mesh that ignores back faces. With it, a high surface
     * that belongs to another part of the low mesh gives way to a nearer one. */
    const bake_scene *low_fronts;
} bake_projection;

/* The point that a projection found: a triangle, and barycentric weights on it. */
typedef struct bake_landing {
    bake_facet facet;
    double weights[3];
    /* How far outside the low surface the point lies, along the ray; negative if it is inside. */
    double height;
} bake_landing;

/* Projects the point at `weights` on the low mesh's `triangle`, whose facet is `low`, and returns
 * whether it found a high surface. If it found none, `landing` is the low point itself. */
bool bake_project(bake_landing *landing, const bake_projection *projection, const bake_scene *scene,
                  const bake_facet *low, size_t triangle, const double weights[3]);

#endif
