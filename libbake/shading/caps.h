/* Spherical caps, and lighting through them: what shaders/aperture.glsl and
 * shaders/specular_occlusion.glsl compute, in double precision. */
#ifndef BAKE_SHADING_CAPS_H
#define BAKE_SHADING_CAPS_H

#include "core/maths.h"

/* The directions within a radius, from 0 to pi/2, of a unit axis. */
typedef struct bake_cap {
    vec3 axis;
    double radius_radians;
} bake_cap;

typedef enum bake_overlap { BAKE_OVERLAP_EXACT, BAKE_OVERLAP_SMOOTHSTEP } bake_overlap;

/* In steradians. */
double bake_cap_area(double radius_radians);

/* The area that two caps share, when their axes are an angle apart. */
double bake_cap_overlap(bake_overlap method, double radius_a, double radius_b, double apart);

/* The middle of what two caps share, along the arc between their axes. */
vec3 bake_overlap_centroid(bake_cap a, bake_cap b);

/* What to multiply each radiance by, for irradiance over pi. */
typedef struct bake_aperture_weights {
    double light, sky;
} bake_aperture_weights;

bake_aperture_weights bake_aperture_light(bake_overlap method, vec3 normal, bake_cap aperture,
                                          bake_cap light);

/* The part of a GGX reflection that passes the aperture; 1 on an open surface. */
double bake_specular_occlusion(vec3 normal, bake_cap aperture, vec3 reflected,
                               double perceptual_roughness);

#endif
