#include "../aperture.glsl"
#include "../bent_normal.glsl"
#include "../bump.glsl"
#include "../specular_occlusion.glsl"
#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "../soft_shadow.glsl"
#include "view.glsl"
#include "surface.glsl"
#include "fragment.glsl"
#include "lighting.glsl"
#include "shadow_space.glsl"
#include "shadow.glsl"

out vec4 colour;

void main() {
    Surface s = surface_here();
    vec3 sun = shadowed_sun(v_position, unit_or(v_normal, s.normal)) * max(dot(s.normal, u_light.xyz), 0.0);
    colour = exposed(sun + sky_share() * s.bake.ao * diffuse_light(s.bent_normal));
}
