#include "occlusion/projection.h"

/* The most hits that one projection looks at before it gives up. */
enum { MOST_SKIPS = 64 };

/* Returns whether a landing belongs to another part of the low mesh, as an ear does when the ray is
 * meant for the cheek under it. It does if a low surface that faces the same way lies within half
 * the landing's height of it. */
static bool belongs_elsewhere(const bake_landing *landing, const bake_scene *low_fronts,
                              const bake_scene *scene) {
    const double reach = landing->height / 2;
    if (!low_fronts || reach <= 0) {
        return false;
    }
    const bake_facet *high = &landing->facet;
    const vec3 shift = vec3_sub(bake_scene_origin(scene), bake_scene_origin(low_fronts));
    const vec3 point = vec3_add(vec3_mix(high->positions, landing->weights), shift);
    const bake_probe probe = {vec3_madd(point, high->plane, reach), vec3_scale(high->plane, -1), 0,
                              (float)(2 * reach)};
    return bake_scene_probe(&(bake_hit){0}, low_fronts, &probe);
}

bool bake_project(bake_landing *landing, const bake_projection *projection, const bake_scene *scene,
                  const bake_facet *low, size_t triangle, const double weights[3]) {
    const bake_projection *p = projection;
    /* A little inside the triangle, since the two meshes often end together. */
    double inset[3];
    for (size_t i = 0; i < 3; i++) {
        inset[i] = weights[i] * (1 - 3e-4) + 1e-4;
    }
    vec3 out = vec3_scale(bake_facet_normal(low, inset), p->distance);
    if (p->cage) {
        const float *c = p->cage + 9 * triangle;
        out = vec3_mix((const vec3[]){vec3_load(c), vec3_load(c + 3), vec3_load(c + 6)}, inset);
    }
    const double start = vec3_length(out) + 4 * low->clearance;
    const vec3 outwards = vec3_unit_or(out, bake_facet_normal(low, inset));
    bake_probe probe = {vec3_madd(vec3_mix(low->positions, inset), outwards, start),
                        vec3_scale(outwards, -1), 0, (float)(start + p->distance)};
    const uint32_t group = p->low_groups ? p->low_groups[triangle] : 0;
    bool is_found = false;
    *landing = (bake_landing){*low, {weights[0], weights[1], weights[2]}, 0};
    bake_hit hit;
    for (int skips = 0; skips < MOST_SKIPS && bake_scene_probe(&hit, scene, &probe); skips++) {
        if (hit.mesh == 0 &&
            (!group || !p->high_groups[hit.triangle] || p->high_groups[hit.triangle] == group) &&
            bake_mesh_has_area(p->high, hit.triangle)) {
            bake_landing next = {.weights = {1 - (double)hit.second - (double)hit.third,
                                             (double)hit.second, (double)hit.third},
                                 .height = start - (double)hit.distance};
            bake_facet_init(&next.facet, scene, p->high, hit.triangle);
            const bool faces_out = vec3_dot(next.facet.plane, outwards) > 0;
            if (faces_out && (!is_found || fabs(next.height) < landing->height)) {
                *landing = next;
                is_found = true;
            }
            if (faces_out && !belongs_elsewhere(&next, p->low_fronts, scene)) {
                break;
            }
        }
        probe.near = nextafterf(hit.distance, INFINITY);
    }
    return is_found;
}
