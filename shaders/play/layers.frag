#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "../layers.glsl"
#include "../soft_shadow.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"
#include "lighting.glsl"
#include "material.glsl"
#include "shadow_space.glsl"
#include "shadow.glsl"

uniform sampler2D u_inner_map, u_inner2_map, u_light_map;
uniform bvec4 u_inner_form, u_inner2_form;
uniform float u_thickness, u_diffusion, u_shadowing, u_inner_light;
out vec4 colour;

// In tangent space; and the sun's and the sky's light on the surface.
vec3 to_eye, to_light, normal, sun, sky;
Place place;

// `above` is the layer over this one. A map that is not there reads as opaque black.
vec4 inner_layer(sampler2D map, sampler2D above, float shadowing, float depth) {
    vec3 path = bake_layer_parallax(to_eye, normal, depth);
    vec2 uv = place.uv + path.xy;
    float pixel = max(length(place.slopes.xy), length(place.slopes.zw));
    vec4 base = bake_poisson(map, uv, max(0.2 * u_diffusion * path.z, 2.0 * pixel));
    float spread = max(u_diffusion * depth, 2.0 * pixel);
    if (u_inner_light == 0.0) {
        return vec4(base.rgb * bake_layer_light(u_light_map, above, uv, spread, shadowing) / u_exposure, base.a);
    }
    float lambert = max(to_light.z, 0.0);
    if (u_inner_light == 1.0 && u_normal_form.x) {
        lambert = bake_layer_lambert(u_normal_map, u_normal_form.y ? vec2(2.0, -1.0) : vec2(1.0, 0.0), uv, spread,
                                     u_normal_form.w ? to_light * vec3(1.0, -1.0, 1.0) : to_light);
    }
    return vec4(base.rgb * (sun * lambert + sky) * (1.0 - shadowing * bake_poisson(above, uv, spread).a), base.a);
}

void main() {
    Surface s = surface_here();
    vec3 up = unit_or(v_normal, s.normal);
    vec3 tangent = unit_or(v_painted_tangent.xyz - up * dot(up, v_painted_tangent.xyz), vec3(0.0));
    mat3 frame = mat3(tangent, sign(v_painted_tangent.w) * cross(up, tangent), up);
    place = painted_place();
    to_eye = normalize(u_eye - v_position) * frame;
    to_light = u_light.xyz * frame;
    normal = s.normal * frame;
    sun = shadowed_sun(v_position, up);
    sky = sky_share() * s.bake.ao * diffuse_light(s.bake.cap.xyz);

    // At a slant, the eye looks through more of the outer layer.
    float clear = u_albedo_form.x ? 1.0 - read_map(u_albedo_map, place).a : 0.85;
    clear *= sqrt(max(dot(normal, to_eye), 0.0));
    float depth = 0.01 * u_thickness;
    vec4 sum = vec4(0.0);
    vec4 layer = inner_layer(u_inner_map, u_albedo_map, u_albedo_form.x ? u_shadowing : 0.0, depth);
    sum = bake_layer_under(sum, layer.rgb, u_inner2_form.x ? layer.a : 1.0);
    if (u_inner2_form.x) {
        layer = inner_layer(u_inner2_map, u_inner_map, u_shadowing, 2.0 * depth);
        float passed = u_albedo_form.x ? 1.0 - u_shadowing * bake_poisson(u_albedo_map, place.uv, 2.0 * depth).a : 1.0;
        sum = bake_layer_under(sum, passed * layer.rgb, 1.0);
    }
    s.albedo *= 1.0 - clear;
    colour = exposed(shade(s, sky_share(), sun * max(dot(s.normal, u_light.xyz), 0.0)) + clear * sum.rgb);
}
