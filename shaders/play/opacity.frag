#include "../opacity_shadow.glsl"

in float v_depth, v_opacity;
layout(location = 0) out vec4 targets[4];

void main() {
    mat4 slices = bake_opacity_slices(v_depth, v_opacity);
    targets[0] = slices[0];
    targets[1] = slices[1];
    targets[2] = slices[2];
    targets[3] = slices[3];
}
