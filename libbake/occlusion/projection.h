/* From a point on a coarse mesh to the detailed one that it stands for. */
#ifndef BAKE_OCCLUSION_PROJECTION_H
#define BAKE_OCCLUSION_PROJECTION_H

#include "occlusion/surface.h"

typedef struct bake_projection {
    /* With normals. Its triangles are those of the scene's first mesh. */
    const bake_mesh *high;
    /* For the triangles of each, or both NULL. A low triangle sees the high ones of its own group;
     * group 0 sees all, and is seen by all. */
    const uint32_t *low_groups, *high_groups;
    /* How far out along the normal the search starts, and how far in it ends. */
    double distance;
    /* If not NULL, xyz for each low corner: the way from there to where the search starts. */
    const float *cage;
    /* If not NULL, the whole low mesh without its back faces. A high surface that lies on another
     * part of it gives way to a nearer one. */
    const bake_scene *low_fronts;
} bake_projection;

typedef struct bake_landing {
    bake_facet facet;
    double weights[3];
    /* How far out from the low point it lies. */
    double height;
} bake_landing;

/* Finds the first high surface that faces outwards. Where there is none it fails, and gives the low
 * point itself. */
bool bake_project(bake_landing *landing, const bake_projection *projection, const bake_scene *scene,
                  const bake_facet *low, size_t triangle, const double weights[3]);

#endif
