#include "ribbon.glsl"
#include "shadow_space.glsl"
#include "opacity_space.glsl"

uniform float u_opacity_size;
out float v_depth, v_opacity;

// A strand is drawn wider and fainter than it is, so that none falls between the texels.
void main() {
    float least = 2.5 * shadow_reach / u_opacity_size;
    vec3 place = into_opacity(ribbon_edge(u_light_axes[2], least));
    v_depth = place.z;
    v_opacity = min(abs(middle.w) / least, 1.0);
    gl_Position = vec4(2.0 * place.xy - 1.0, 0.0, 1.0);
}
