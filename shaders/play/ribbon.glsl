// A strand is a strip that turns to face whoever looks at it.

layout(location = 0) in vec4 middle;
layout(location = 1) in vec4 along;

// middle.w is half the width, and negative on one edge. along.w tells strands apart, from 0 to 1.
vec3 ribbon_edge(vec3 to_viewer, float least_half_width) {
    vec3 side = cross(along.xyz, to_viewer);
    return middle.xyz + side * (sign(middle.w) * max(abs(middle.w), least_half_width) / max(length(side), 1e-6));
}
