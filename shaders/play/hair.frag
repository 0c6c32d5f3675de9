#include "../hair.glsl"
#include "view.glsl"

uniform sampler2D u_hair;
uniform vec4 u_hair_scale, u_light;
uniform bool u_has_linear_phi, u_needs_geometry, u_with_bake;
centroid in vec3 v_to_eye, v_tangent, v_irradiance;
centroid in vec4 v_fill;
out vec4 colour;

void main() {
    vec3 to_eye = normalize(v_to_eye);
    vec3 tangent = normalize(v_tangent);
    mat3 lobes = bake_hair_lobes(u_hair, bake_hair_places(tangent, u_light.xyz, to_eye, u_has_linear_phi), u_hair_scale);
    float geometry = u_needs_geometry ? bake_hair_geometry(tangent, u_light.xyz, to_eye) : 1.0;
    vec3 scattered = u_with_bake ? v_irradiance * geometry * (lobes[0] + lobes[1] + lobes[2]) : vec3(0.0);
    colour = vec4(exposed(v_fill.rgb + scattered).rgb, min(v_fill.a, 1.0));
}
