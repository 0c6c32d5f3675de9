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

out vec4 colour;

void main() {
    Surface s = surface_here();
    float lit = bake_aperture_light(s.normal, s.bake.cap, u_light, bake_cap_overlap(s.bake.cap, u_light)).x;
    colour = exposed(shade(s, 1.0, lit * light_radiance(u_sun_irradiance)));
}
