/* Transforms that place a mesh. */
#ifndef BAKE_CORE_AFFINE_H
#define BAKE_CORE_AFFINE_H

#include "core/maths.h"

/* The images of the three axes and of the origin. */
typedef struct bake_affine {
    vec3 axes[3];
    vec3 translation;
} bake_affine;

#define BAKE_IDENTITY ((bake_affine){.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}})

BAKE_INLINE vec3 bake_affine_turn(const bake_affine *t, vec3 v) {
    return vec3_mix(t->axes, (const double[]){v.x, v.y, v.z});
}

BAKE_INLINE vec3 bake_affine_place(const bake_affine *t, vec3 point) {
    return vec3_add(bake_affine_turn(t, point), t->translation);
}

BAKE_INLINE bake_affine bake_affine_compose(const bake_affine *outer, const bake_affine *inner) {
    return (bake_affine){{bake_affine_turn(outer, inner->axes[0]),
                          bake_affine_turn(outer, inner->axes[1]),
                          bake_affine_turn(outer, inner->axes[2])},
                         bake_affine_place(outer, inner->translation)};
}

BAKE_INLINE bool bake_affine_mirrors(const bake_affine *t) {
    return vec3_dot(t->axes[0], vec3_cross(t->axes[1], t->axes[2])) < 0;
}

/* Normals turn with the inverse transpose: the cofactors, over the determinant. Of unit length, or
 * zero. */
BAKE_INLINE vec3 bake_affine_normal(const bake_affine *t, vec3 normal) {
    const vec3 *a = t->axes;
    const bake_affine cofactors = {
        {vec3_cross(a[1], a[2]), vec3_cross(a[2], a[0]), vec3_cross(a[0], a[1])}};
    return vec3_unit(
        vec3_scale(bake_affine_turn(&cofactors, normal), bake_affine_mirrors(t) ? -1 : 1));
}

/* Undoes that. A transform that flattens all leaves the normal as it is. */
BAKE_INLINE vec3 bake_affine_normal_back(const bake_affine *t, vec3 normal) {
    return vec3_unit_or((vec3){vec3_dot(t->axes[0], normal), vec3_dot(t->axes[1], normal),
                               vec3_dot(t->axes[2], normal)},
                        normal);
}

#endif
