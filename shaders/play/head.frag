#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "../opacity_shadow.glsl"
#include "../soft_shadow.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"
#include "lighting.glsl"
#include "material.glsl"
#include "shadow_space.glsl"
#include "shadow.glsl"
#include "opacity_space.glsl"
#include "hair_shadow.glsl"

out vec4 colour;

void main() {
    Surface s = surface_here();
    vec3 sun = shadowed_sun(v_position, unit_or(v_normal, s.normal)) * max(dot(s.normal, u_light.xyz), 0.0);
    colour = exposed(shade(s, sky_share(), sun * through_fibres(fibres_before(v_position))));
}
