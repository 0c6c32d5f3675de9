// A point for each probe of --verify, on a pixel of its own.
#include "view.glsl"

layout(location = 0) in vec4 inputs[4];
flat out vec4 a, b, c, d;

void main() {
    a = inputs[0];
    b = inputs[1];
    c = inputs[2];
    d = inputs[3];
    int width = int(u_size.x);
    gl_Position = vec4((2.0 * vec2(gl_VertexID % width, gl_VertexID / width) + 1.0) / u_size - 1.0, 0.0, 1.0);
}
