#include "../aging.glsl"
#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "../soft_shadow.glsl"
#include "../surround.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"
#include "lighting.glsl"
#include "material.glsl"
#include "shadow_space.glsl"
#include "shadow.glsl"

uniform sampler2D u_reveal_map, u_velocity_map, u_surround_map, u_paint, u_rust;
uniform bvec4 u_reveal_form, u_velocity_form, u_surround_form;
uniform samplerCube u_old;
uniform float u_age, u_material, u_surround_levels;
out vec4 colour;

BakeAging material(Place place) {
    vec3 tints[4] = vec3[](vec3(0.55), vec3(1.4), vec3(0.42, 0.17, 0.06), vec3(1.4, 1.55, 1.5));
    vec3 color = u_albedo_form.x ? read_map(u_albedo_map, place).rgb : min(u_albedo * tints[int(u_material)], 1.0);
    if (u_material < 2.0) {
        return u_material == 0.0 ? bake_aging_paint(color) : bake_aging_chrome(color);
    }
    return u_material == 2.0 ? bake_aging_wood(color) : bake_aging_glass(color);
}

void main() {
    Place place = painted_place();
    BakeCoat coat = bake_age(material(place), u_rust, u_reveal_form.x ? read_map(u_reveal_map, place).r : 1.0,
                             u_velocity_form.x ? read_map(u_velocity_map, place).r : 0.5, u_age);

    vec2 size = vec2(textureSize(u_surround_map, 0));
    mat2 texels = mat2(place.slopes.xy * size, place.slopes.zw * size);
    float level = max(log2(max(length(texels[0]), length(texels[1]))), 0.0);
    vec4 heights = u_surround_form.x && u_with_bake ? textureLod(u_surround_map, place.uv, level) : vec4(0.0);
    vec2 rises = bake_surround_rises(heights, texels / bake_surround_spacing(min(level, u_surround_levels - 1.0)),
                                     coat.relief, vec2(dFdx(coat.relief), dFdy(coat.relief)));
    vec3 smooth_normal = unit_or(v_normal, vec3(0.0, 1.0, 0.0));
    vec3 normal = bake_bump(smooth_normal, dFdx(v_even_position), dFdy(v_even_position), 0.03 * u_bump * rises);

    vec3 view = normalize(u_eye - v_position);
    Bake bake = baked_here();
    vec3 color = bake_coat_color(coat, u_paint, normal, u_light.xyz, view);
    // Pits hold dirt.
    color *= exp(4.0 * min(coat.relief, 0.0) * dot(heights, vec4(0.25)));
    Surface s = Surface(color * (1.0 - coat.clarity), coat.roughness, coat.metallic, normal,
                        unit_or(bake.cap.xyz + normal - smooth_normal, normal), bake);
    vec3 sun = shadowed_sun(v_position, smooth_normal) * max(dot(normal, u_light.xyz), 0.0);
    vec3 reflection = bake_coat_reflection(coat, u_specular, u_old, into_sky(reflect(-view, normal)),
                                           specular_level(coat.roughness));
    vec3 behind = specular_light(refract(-view, normal, 0.67), coat.roughness);
    colour = exposed(shade_with(s, sky_share(), sun, reflection) + sky_share() * coat.clarity * color * behind);
}
