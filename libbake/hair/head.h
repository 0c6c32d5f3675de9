/* What hair collides with: a ball through the roots, dented and bulged to fit the head. */
#ifndef BAKE_HAIR_HEAD_H
#define BAKE_HAIR_HEAD_H

#include "core/mesh.h"

enum { BAKE_HEAD_ROWS = 16, BAKE_HEAD_COLUMNS = 32 };

typedef struct bake_head {
    vec3 centre;
    /* 0 where the roots lie on no ball, as on a flat pelt. Then nothing collides. */
    double radius;
    /* The surface's distance from the centre, by latitude and longitude. */
    float reach[BAKE_HEAD_ROWS][BAKE_HEAD_COLUMNS];
} bake_head;

/* The roots are xyz, `stride` floats apart. The mesh may be NULL; `offset` takes its positions to
 * the roots' space. */
void bake_head_fit(bake_head *head, const float *roots, size_t stride, size_t count,
                   const bake_mesh *mesh, vec3 offset);

/* Returns the point, moved outwards if it is nearer the surface than the clearance. */
vec3 bake_head_push(const bake_head *head, vec3 point, double clearance);

#endif
