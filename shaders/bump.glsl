// Bump mapping from a height map, without a tangent space (Blinn 1978, Simulation of Wrinkled
// Surfaces). It suits a subdivision surface, whose vertices change from frame to frame.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// The normal of a surface that is raised by a small height. Take any two parameters that run over
// the surface: u and v, or the screen's x and y with dFdx and dFdy. along_u and along_v are the
// position's derivatives by them, and `rises` the height's, in the position's units.
// The normal has unit length.
vec3 bake_bump(vec3 normal, vec3 along_u, vec3 along_v, vec2 rises) {
    vec3 across_v = cross(along_v, normal);
    vec3 across_u = cross(normal, along_u);
    float area = dot(along_u, across_v);
    return area == 0.0 ? normal : normalize(normal - (rises.x * across_v + rises.y * across_u) / area);
}
