#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"
#include "lighting.glsl"
#include "material.glsl"

uniform samplerCube u_sheen_chain;
// Its number of levels, or 0; and whether it has Filament's curve.
uniform vec2 u_sheen_form;
uniform vec3 u_sheen;
out vec4 colour;

void main() {
    Surface s = surface_here();
    float lit = bake_aperture_light(s.normal, s.bake.cap, u_light, bake_cap_overlap(s.bake.cap, u_light)).x;
    vec3 light = shade(s, 1.0, lit * light_radiance(u_sun_irradiance));
    if (u_sheen_form.x > 0.0) {
        vec3 view = normalize(u_eye - v_position);
        float level = u_sheen_form.y > 0.0 ? bake_ggx_level_filament(s.roughness, u_sheen_form.x)
                                           : bake_ggx_level(s.roughness, u_sheen_form.x);
        vec3 sheen = u_sheen * bake_sheen_reflectance(u_dfg, abs(dot(s.normal, view)), s.roughness);
        light = light * (1.0 - max(sheen.r, max(sheen.g, sheen.b))) +
                sheen * s.bake.ao * bake_ggx_radiance(u_sheen_chain, into_sky(reflect(-view, s.normal)), level);
    }
    colour = exposed(light);
}
