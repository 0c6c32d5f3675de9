/* What a point sees, in more detail than one cap: the CPU's side of shaders/aperture.glsl. */
#ifndef BAKE_SHADING_VISIBILITY_H
#define BAKE_SHADING_VISIBILITY_H

#include "core/affine.h"
#include "shading/caps.h"

enum { BAKE_MAX_CAPS = 4, BAKE_HARMONIC_TERMS = 9 };

typedef struct bake_visibility {
    /* Above the horizon, it is the sum of the weights of the caps that hold a direction. Each is an
     * axis and a radius. One of negative weight is an anti-aperture, and one of 0 is unused. */
    float caps[BAKE_MAX_CAPS][4];
    float weights[BAKE_MAX_CAPS];
    /* Over the whole sphere, where it is 0 below the horizon. */
    float harmonics[BAKE_HARMONIC_TERMS];
} bake_visibility;

/* In the order and with the signs of bake-formats(5). */
void bake_harmonic_basis(double basis[BAKE_HARMONIC_TERMS], vec3 direction);

/* Takes it where a transform takes normals; or back. */
bake_visibility bake_visibility_turned(const bake_visibility *visibility, const bake_affine *by,
                                       bool back);

/* Each gives what to multiply a light's radiance by, for irradiance over pi. */
double bake_light_through_caps(const bake_visibility *visibility, vec3 normal, bake_cap light);
double bake_light_through_harmonics(const bake_visibility *visibility, vec3 normal, bake_cap light);

#endif
