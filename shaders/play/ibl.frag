#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"
#include "lighting.glsl"

out vec4 colour;

// GGX's lobe about the light, widened by the light's size; the reflectance scales it.
float highlight(vec3 normal, vec3 view, float roughness) {
    float alpha = min(roughness * roughness + 0.5 * u_light.w, 1.0);
    vec3 halfway = unit_or(view + u_light.xyz, normal);
    vec3 off = cross(normal, halfway);
    float spread = dot(off, off) + pow(alpha * max(dot(normal, halfway), 1e-3), 2.0);
    return alpha * alpha / (4.0 * spread * spread * max(dot(view, halfway), 0.1));
}

void main() {
    Surface s = surface_here();
    vec3 view = normalize(u_eye - v_position);
    vec3 reflected = reflect(-view, s.normal);
    vec3 reflectance = bake_ggx_reflectance(u_dfg, mix(vec3(0.04), s.albedo, s.metallic),
                                            abs(dot(s.normal, view)), s.roughness);
    vec3 diffuse = s.albedo * (1.0 - s.metallic) * (1.0 - reflectance);
    vec3 ambient = diffuse_light(s.bent_normal) * s.bake.ao;

    // Where the sky is hidden, a reflection shows a surface like this one that faces back.
    vec3 surroundings = s.albedo * diffuse_light(-reflected) * s.bake.ao * s.bake.ao;
    float open = bake_specular_occlusion(s.normal, s.bake.cap.xyz, s.bake.cap.w, reflected, s.roughness);
    vec3 mirrored = mix(surroundings, specular_light(reflected, s.roughness), open);

    float lit = bake_aperture_light(s.normal, s.bake.cap, u_light, bake_cap_overlap(s.bake.cap, u_light)).x;
    vec3 sun = lit * light_radiance(u_sun_irradiance);
    colour = exposed(diffuse * (ambient + sun) +
                     reflectance * (mirrored + sun * highlight(s.normal, view, s.roughness)));
}
