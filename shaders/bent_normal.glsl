// Bent normals from bake-ao: the mean direction in which a point sees the sky.
// Look up diffuse light along it, in place of the normal, and multiply by ao.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// From the RGB of a PNG or TGA map, which must not be decoded as sRGB. An EXR needs no unpacking.
vec3 bake_unpack_direction(vec3 stored) {
    return 2.0 * stored - 1.0;
}

// From a direction in MikkTSpace to the space of the normal and the tangent. Pass both just as
// they were interpolated, not normalised; tangent.w is the handedness, as in glTF.
// For a map baked with --flip-green, negate direction.y first.
vec3 bake_from_tangent_space(vec3 direction, vec3 normal, vec4 tangent) {
    vec3 bitangent = tangent.w * cross(normal, tangent.xyz);
    return normalize(direction.x * tangent.xyz + direction.y * bitangent + direction.z * normal);
}
