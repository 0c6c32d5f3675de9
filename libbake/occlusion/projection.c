#include "occlusion/projection.h"

/* So many other surfaces may lie in the way. */
enum { MOST_SKIPS = 64 };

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
    bake_hit hit;
    for (int skips = 0; skips < MOST_SKIPS && bake_scene_probe(&hit, scene, &probe); skips++) {
        if (hit.mesh == 0 &&
            (!group || !p->high_groups[hit.triangle] || p->high_groups[hit.triangle] == group) &&
            bake_mesh_has_area(p->high, hit.triangle)) {
            *landing = (bake_landing){.weights = {1 - (double)hit.second - (double)hit.third,
                                                  (double)hit.second, (double)hit.third},
                                      .height = start - (double)hit.distance};
            bake_facet_init(&landing->facet, scene, p->high, hit.triangle);
            if (vec3_dot(landing->facet.plane, outwards) > 0) {
                return true;
            }
        }
        probe.near = nextafterf(hit.distance, INFINITY);
    }
    *landing = (bake_landing){*low, {weights[0], weights[1], weights[2]}, 0};
    return false;
}
