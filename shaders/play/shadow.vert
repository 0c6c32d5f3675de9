#include "shadow_space.glsl"

layout(location = 0) in vec3 position;

void main() {
    gl_Position = vec4(2.0 * into_shadow(position) - 1.0, 1.0);
}
