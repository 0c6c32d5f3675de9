// Lights each vertex through its caps, or with HARMONICS through those.
#include "../aperture.glsl"
#include "view.glsl"
#include "vertex.glsl"

layout(location = 8) in mat4 caps;
layout(location = 12) in vec4 weights;
layout(location = 13) in mat3 harmonics;
uniform vec4 u_light;
centroid out float v_lit;

void main() {
    hand_on(position);
#ifdef HARMONICS
    v_lit = bake_light_through_harmonics(harmonics, normal, u_light);
#else
    v_lit = bake_light_through_caps(caps, weights, normal, u_light);
#endif
}
