/* Where on a triangle rays start. A ray must not hit the triangle that it leaves, nor miss a close
 * occluder. So it starts off the plane by a "clearance" that is worked out from the rounding of the
 * triangle's own coordinates, and there is no bias for the user to tune. */
#ifndef BAKE_OCCLUSION_SURFACE_H
#define BAKE_OCCLUSION_SURFACE_H

#include "core/scene.h"

/* A triangle in scene space, with what is needed to start rays on it. */
typedef struct bake_facet {
    vec3 positions[3];
    /* The corners' shading normals: of unit length, or zero where one is missing. */
    vec3 normals[3];
    /* The unit geometric normal, on the side of the shading normals. */
    vec3 plane;
    /* How far off the plane a ray must start not to hit it through rounding. */
    double clearance;
    /* For each corner, one over its distance from the opposite edge. */
    double inverse_heights[3];
} bake_facet;

/* Points to start rays from, one in each lane, by axis and then by lane. Each has its shading
 * normal, and its facet's plane and clearance. */
typedef struct bake_points {
    alignas(64) float position[3][BAKE_LANES];
    float normal[3][BAKE_LANES];
    float plane[3][BAKE_LANES];
    float clearance[BAKE_LANES];
} bake_points;

/* Fills `facet` from a triangle of the mesh, for which bake_mesh_has_area must hold. */
void bake_facet_init(bake_facet *facet, const bake_scene *scene, const bake_mesh *mesh,
                     size_t triangle);

/* Returns the unit shading normal at the barycentric weights, or the plane's where there is
 * none. */
BAKE_INLINE vec3 bake_facet_normal(const bake_facet *facet, const double weights[3]) {
    return vec3_unit_or(vec3_mix(facet->normals, weights), facet->plane);
}

/* Puts the point at the given barycentric weights in lanes first up to end. A point on an edge
 * moves some clearances inwards: it might otherwise lie in a wall that stands on that edge, and
 * rays that run along the edge could hit the next triangle through rounding. */
BAKE_INLINE void bake_points_set(bake_points *points, size_t first, size_t end,
                                 const bake_facet *facet, const double weights[3]) {
    double inset[3];
    for (size_t i = 0; i < 3; i++) {
        const double least = BAKE_MIN(32 * facet->clearance * facet->inverse_heights[i], 0.02);
        inset[i] = BAKE_MAX(weights[i], least);
    }
    const vec3 position =
        vec3_scale(vec3_mix(facet->positions, inset), 1 / (inset[0] + inset[1] + inset[2]));
    const vec3 normal = bake_facet_normal(facet, weights);
    for (size_t lane = first; lane < end; lane++) {
        bake_lane_store(points->position, lane, position);
        bake_lane_store(points->normal, lane, normal);
        bake_lane_store(points->plane, lane, facet->plane);
        points->clearance[lane] = (float)facet->clearance;
    }
}

/* Copies one lane of source into every lane of points. */
void bake_points_repeat(bake_points *points, const bake_points *source, size_t lane);

#endif
