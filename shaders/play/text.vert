#include "view.glsl"

// x and y from the top left of the text, in the font's pixels; then 1 for ink or 0 for the panel.
layout(location = 0) in vec3 corner;
uniform float u_scale, u_height;
out float v_ink;

void main() {
    v_ink = corner.z;
    gl_Position = vec4(2.0 * u_scale * vec2(corner.x, u_height - corner.y) / u_size - 1.0, 0.0, 1.0);
}
