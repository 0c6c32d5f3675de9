#include "view.glsl"

layout(location = 0) in vec3 position;

// A little towards the eye, so that lines on the surface are in front of it.
void main() {
    gl_Position = project(mix(position, u_eye, 0.002));
}
