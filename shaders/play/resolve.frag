// From the frame's samples to the screen's pixels; or with depth of field, to a picture for that.
#include "../color_matrix.glsl"
#include "../depth_of_field.glsl"
#include "view.glsl"
#include "finish.glsl"

uniform sampler2DMS u_frame, u_depth;
uniform float u_defocus, u_focus_distance;
out vec4 colour;

// Leaves light below the knee as it is, and brings the rest smoothly to white.
vec3 tone_map(vec3 light) {
    const float knee = 0.55;
    const float room = 1.0 - knee;
    // What one channel has beyond white spills into the others, so that the sun is white.
    float spill = 0.03 * max(max(light.r, max(light.g, light.b)) - 1.0, 0.0);
    vec3 over = max(light + spill - knee, 0.0);
    return min(light + spill, knee) + room * over / (over + room);
}

void main() {
    // Each sample is mapped before the mean is taken, or a bright edge would stay jagged.
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        vec3 light = texelFetch(u_frame, ivec2(gl_FragCoord.xy), i).rgb;
        sum += u_is_linear ? light : clamp(u_shows_data ? light : tone_map(light), 0.0, 1.0);
    }
    if (u_defocus == 0.0) {
        colour = finished(sum / 4.0);
        return;
    }
    vec2 terms = bake_confusion_terms(u_defocus, u_focus_distance, u_lens.z, u_lens.w, u_lens.y);
    float radius = 0.0;
    for (int i = 0; i < 4; i++) {
        radius += min(abs(dot(terms, vec2(texelFetch(u_depth, ivec2(gl_FragCoord.xy), i).r, 1.0))), 0.1);
    }
    colour = vec4(sum, radius) / 4.0;
}
