// Gives the value of the expression PROBE, which --verify defines.
#include "../aging.glsl"
#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../color_matrix.glsl"
#include "../depth_of_field.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../hair.glsl"
#include "../harmonics.glsl"
#include "../layers.glsl"
#include "../opacity_shadow.glsl"
#include "../skin.glsl"
#include "../soft_shadow.glsl"
#include "../surround.glsl"
#include "surface.glsl"
#include "lighting.glsl"

uniform samplerCube u_cube;
uniform sampler2D u_image, u_caps, u_paint, u_rust;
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

// For a normal in a and a light in b: aperture c is cap a.w, and anti-aperture d is the next.
vec4 probed_caps() {
    mat4 caps = mat4(0.0);
    vec4 weights = vec4(0.0);
    int first = int(a.w);
    caps[first] = c;
    caps[(first + 1) % 4] = d;
    weights[first] = 1.0;
    weights[(first + 1) % 4] = -0.5;
    return vec4(bake_light_through_caps(caps, weights, a.xyz, b), 0.0, 0.0, 0.0);
}

// Likewise: the constant term is c.x, and term c.y is c.z.
vec4 probed_harmonics() {
    mat3 terms = mat3(0.0);
    terms[0][0] = c.x;
    terms[int(c.y) / 3][int(c.y) % 3] = c.z;
    return vec4(bake_light_through_harmonics(terms, a.xyz, b), 0.0, 0.0, 0.0);
}

// A coat with one number for all its terms.
BakeCoat probed_coat(float x) {
    return BakeCoat(vec3(x), x, x, x, x, x, x);
}

// For those of the four coats in a; and reveal, velocity and time in b.
vec4 probed_age() {
    BakeAging aging = BakeAging(probed_coat(a.x), probed_coat(a.y), probed_coat(a.z), probed_coat(a.w));
    BakeCoat coat = bake_age(aging, u_rust, b.x, b.y, b.z);
    return vec4(coat.color.g, coat.relief, 0.5 * (coat.roughness + coat.metallic),
                (coat.shift + coat.clarity + coat.dullness) / 3.0);
}

void main() {
    result = PROBE;
}
