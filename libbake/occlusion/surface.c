#include "occlusion/surface.h"

#include <float.h>

static vec3 magnitudes(vec3 v) {
    return (vec3){fabs(v.x), fabs(v.y), fabs(v.z)};
}

void bake_facet_init(bake_facet *facet, const bake_scene *scene, const bake_mesh *mesh,
                     size_t triangle) {
    vec3 *p = facet->positions;
    vec3 shading = {0, 0, 0};
    bake_bounds extent = bake_bounds_empty();
    for (size_t i = 0; i < 3; i++) {
        p[i] = bake_scene_position(scene, mesh, mesh->indices[3 * triangle + i]);
        facet->normals[i] = bake_mesh_normal(mesh, mesh->indices[3 * triangle + i]);
        shading = vec3_add(shading, facet->normals[i]);
        bake_bounds_add(&extent, magnitudes(p[i]));
    }
    const vec3 cross = bake_mesh_face_cross(mesh, triangle);
    const double inverse_area = 1 / vec3_length(cross);
    facet->plane = vec3_scale(cross, vec3_dot(cross, shading) < 0 ? -inverse_area : inverse_area);

    double longest = 0;
    for (size_t i = 0; i < 3; i++) {
        const double opposite = vec3_length(vec3_sub(p[(i + 1) % 3], p[(i + 2) % 3]));
        facet->inverse_heights[i] = opposite * inverse_area;
        longest = BAKE_MAX(longest, opposite);
    }
    /* Rounding moves the origin along each axis in proportion to that coordinate, and only the
     * part along the normal matters. The intersection test adds an error in proportion to the
     * triangle. Neither involves a unit of length, so there is no bias to tune. */
    facet->clearance =
        (double)FLT_EPSILON * (4 * vec3_dot(magnitudes(facet->plane), extent.high) + longest);
}

void bake_points_repeat(bake_points *points, const bake_points *source, size_t lane) {
    for (size_t i = 0; i < BAKE_LANES; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            points->position[axis][i] = source->position[axis][lane];
            points->normal[axis][i] = source->normal[axis][lane];
            points->plane[axis][i] = source->plane[axis][lane];
        }
        points->clearance[i] = source->clearance[lane];
    }
}
