// A shadow map with a soft edge: the mean of 32 comparisons over a disc. They lie on a golden
// spiral, which is even enough to need no noise.
//
// Give the map GL_LINEAR filters and GL_COMPARE_REF_TO_TEXTURE with GL_LEQUAL.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// From 0 in shadow to 1 in light. place is the map's coordinates and the depth, each from 0 to 1, and
// radius is in those coordinates. slope is how the receiver's own depth changes with them, which
// keeps a wide disc from shadowing the surface that it lies on.
float bake_soft_shadow(highp sampler2DShadow map, vec3 place, vec2 slope, float radius) {
    const mat2 golden_turn = mat2(-0.73736888, 0.67549029, -0.67549029, -0.73736888);
    vec2 direction = vec2(1.0, 0.0);
    float sum = 0.0;
    for (int i = 0; i < 32; i++) {
        vec2 offset = radius * sqrt((float(i) + 0.5) / 32.0) * direction;
        sum += textureLod(map, place + vec3(offset, dot(slope, offset)), 0.0);
        direction = golden_turn * direction;
    }
    return sum / 32.0;
}
