#include "view.glsl"
#include "vertex.glsl"

void main() {
    hand_on(position);
#ifdef LIGHT_MAP
    gl_Position = vec4(2.0 * painted_uv - 1.0, 0.0, 1.0);
#endif
}
