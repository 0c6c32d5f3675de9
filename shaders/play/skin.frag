#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "../skin.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"
#include "lighting.glsl"
#include "material.glsl"

in vec2 v_colour_uv;
// The part's material.
uniform sampler2D u_colour_map;
uniform vec4 u_colour;
uniform float u_cutoff;
uniform samplerCube u_highlight;
uniform bool u_has_colour_map, u_has_highlight;
uniform vec3 u_blood;
uniform float u_front, u_side;
out vec4 colour;

// Without a cube of its own, the specular chain at this roughness serves.
vec3 highlight_light(vec3 direction) {
    return u_has_highlight ? textureLod(u_highlight, into_sky(direction), 0.0).rgb : specular_light(direction, 0.6);
}

void main() {
    Surface s = surface_here();
    vec4 own = u_colour * (u_has_colour_map ? texture(u_colour_map, v_colour_uv) : vec4(1.0));
    if (own.a < u_cutoff) {
        discard;
    }
    vec3 ray = normalize(v_position - u_eye);
    vec3 reflected = reflect(ray, s.normal);
    BakeSkin skin = BakeSkin(u_albedo_form.x ? s.albedo : own.rgb, u_blood, u_front, u_side, s.bake.ao);
    BakeSkinLight light = BakeSkinLight(diffuse_light(s.bent_normal), specular_light(reflected, s.roughness),
                                        highlight_light(reflected), highlight_light(ray));
    vec4 shaded = bake_skin(skin, light, dot(s.normal, ray));
    vec3 sun = light_radiance(u_sun_irradiance) *
               bake_aperture_light(s.normal, s.bake.cap, u_light, bake_cap_overlap(s.bake.cap, u_light)).x;
    colour = vec4(exposed(shaded.rgb + sun * (skin.albedo + u_front * highlight(s.normal, -ray, s.roughness))).rgb,
                  shaded.a);
}
