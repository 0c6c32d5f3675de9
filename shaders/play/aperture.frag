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
#include "daylight.glsl"

uniform float u_overlap;
uniform sampler2D u_caps;
uniform bool u_has_caps;
#ifdef PER_VERTEX
centroid in float v_lit;
#endif
out vec4 colour;

void main() {
    Surface s = surface_here();
    float overlap = u_overlap == 0.0 ? bake_cap_overlap(s.bake.cap, u_light)
                                     : bake_cap_overlap_smoothstep(s.bake.cap, u_light);
    if (u_has_caps && u_overlap == 0.0) {
        overlap = bake_cap_overlap_table(u_caps, s.bake.cap, u_light);
    }
    vec2 weights = bake_aperture_light(s.normal, s.bake.cap, u_light, overlap);
    #ifdef PER_VERTEX
    weights = vec2(v_lit, max(s.bake.ao - v_lit, 0.0));
#endif
    colour = exposed(s.albedo * (weights.x * light_radiance(sun_irradiance()) +
                                 weights.y * sky_light(s.bent_normal)));
}
