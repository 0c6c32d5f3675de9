// Gives the value of the expression PROBE, which --verify defines.
#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../hair.glsl"
#include "../harmonics.glsl"
#include "../opacity_shadow.glsl"
#include "../soft_shadow.glsl"
#include "surface.glsl"
#include "lighting.glsl"

uniform samplerCube u_cube;
uniform sampler2D u_image;
uniform sampler2DShadow u_shadow;
flat in vec4 a, b, c, d;
out vec4 result;

#define PROBED_BAKE baked_at(Point(a.xyz, b, Place(c.xy, vec4(0.0)), d, c.z))

// For a normal in a, an aperture in b, a light in c, and the smaller cap's area in d.x.
vec4 probed_light(float overlap) {
    vec2 weights = bake_aperture_light(a.xyz, b, c, overlap);
    return vec4(overlap / d.x, weights.x * 3.14159265 / d.x, weights.y, 0.0);
}

// Term b.x of the harmonics, in direction a.
vec4 probed_basis() {
    vec3 coefficients[9];
    for (int i = 0; i < 9; i++) {
        coefficients[i] = vec3(i == int(b.x), 0.0, 0.0);
    }
    return vec4(bake_harmonics(coefficients, a.xyz), 0.0);
}

void main() {
    result = PROBE;
}
