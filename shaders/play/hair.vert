#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "../opacity_shadow.glsl"
#include "../soft_shadow.glsl"
#include "view.glsl"
#include "lighting.glsl"
#include "ribbon.glsl"
#include "shadow_space.glsl"
#include "shadow.glsl"
#include "opacity_space.glsl"
#include "hair_shadow.glsl"

uniform float u_gain, u_fill;
uniform vec3 u_head_centre;
centroid out vec3 v_to_eye, v_tangent, v_irradiance;
// In alpha, the part of its width that the strand covers: none is drawn thinner than a pixel.
centroid out vec4 v_fill;

void main() {
    vec3 outwards = normalize(middle.xyz - u_head_centre + 1e-6);
    vec3 sun = shadowed_sun(middle.xyz, outwards) * through_fibres(fibres_before(middle.xyz));
    // No two fibres lie or shine quite alike, which frays the highlights.
    vec3 scatter = fract(along.w * vec3(1.0, 37.0, 613.0));
    v_tangent = along.xyz + 0.1 * (scatter.y - 0.5) * outwards + 1e-6;
    v_irradiance = 3.14159265 * u_gain * (0.6 + 0.8 * scatter.z) * sun;
    v_to_eye = u_eye - middle.xyz;

    // A stand-in for the light that has met many fibres, which the tables leave out.
    vec3 albedo = u_fill * (0.55 + 0.6 * scatter.x) * (0.01 + 0.3 * u_passed * u_passed);
    vec3 light = 0.9 * sky_share() * diffuse_light(outwards) + 0.5 * sun * length(cross(along.xyz, u_light.xyz));
    float least = 0.7 * length(v_to_eye) * u_lens.y / u_size.y;
    v_fill = vec4(albedo * light, abs(middle.w) / least);
    gl_Position = project(ribbon_edge(normalize(v_to_eye), least));
}
