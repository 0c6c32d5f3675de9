// From the frame's samples to the screen's pixels.
#include "view.glsl"

uniform sampler2DMS u_frame;
uniform bool u_is_linear;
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
    // Less than half a step of dither hides the bands of 8 bits.
    float dither = fract(dot(gl_FragCoord.xy, vec2(0.75487767, 0.56984029))) - 0.5;
    colour = vec4(u_is_linear ? sum / 4.0 : to_srgb(sum / 4.0) + (u_shows_data ? 0.0 : dither / 260.0), 1.0);
}
