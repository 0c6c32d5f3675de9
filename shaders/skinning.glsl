// Blend shapes that carry their occlusion, and skinning by one accumulated matrix (Beeson 2004,
// Animation in the "Dawn" Demo). First the shapes, and then the bones:
//
//     vertex = bake_add_shape(vertex, smile, smile_weight);
//     vertex = bake_place_vertex(vertex, bake_bones(bones, joints, weights));
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// POSITION, NORMAL, _BENT_NORMAL with _APERTURE, and _AO: of a mesh, or of one of its targets.
struct BakeVertex {
    vec3 position, normal;
    vec4 cap;
    float ao;
};

BakeVertex bake_add_shape(BakeVertex v, BakeVertex shape, float weight) {
    return BakeVertex(v.position + weight * shape.position, v.normal + weight * shape.normal,
                      v.cap + weight * shape.cap, v.ao + weight * shape.ao);
}

// The weighted sum of four bones; add two sums for eight. Each row of the texture is a bone, and
// its three texels are the rows of that bone's matrix.
mat4x3 bake_bones(highp sampler2D bones, ivec4 joints, vec4 weights) {
    mat3x4 rows = mat3x4(0.0);
    for (int i = 0; i < 4; i++) {
        for (int row = 0; row < 3; row++) {
            rows[row] += weights[i] * texelFetch(bones, ivec2(row, joints[i]), 0);
        }
    }
    return transpose(rows);
}

// By the inverse transpose, so that a bone may stretch or mirror. Of unit length, or zero.
vec3 bake_place_normal(mat4x3 m, vec3 normal) {
    mat3 a = mat3(m) * inversesqrt(max(dot(m[0], m[0]) + dot(m[1], m[1]) + dot(m[2], m[2]), 1e-36));
    mat3 cofactors = mat3(cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1]));
    vec3 turned = cofactors * normal * (dot(a[0], cofactors[0]) < 0.0 ? -1.0 : 1.0);
    return turned * inversesqrt(max(dot(turned, turned), 1e-36));
}

// Also brings the occlusion back into range, which a sum of shapes may leave.
BakeVertex bake_place_vertex(BakeVertex v, mat4x3 m) {
    return BakeVertex(m * vec4(v.position, 1.0), bake_place_normal(m, v.normal),
                      vec4(bake_place_normal(m, v.cap.xyz), clamp(v.cap.w, 0.0, 1.57079633)),
                      clamp(v.ao, 0.0, 1.0));
}
