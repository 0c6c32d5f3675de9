// Light scattered by a hair, from bake-hair's tables (Marschner et al. 2003, Light Scattering from
// Human Hair Fibers). A strand's radiance is the light's irradiance times
//
//     (lobes[0] + lobes[1] + lobes[2]) * bake_hair_geometry(tangent, to_light, to_eye)
//
// Leave the second factor out for --model deon, whose tables need none.
// Directions have unit length, and the tangent runs from root to tip. Give the tables GL_LINEAR
// filters, no mip levels and GL_CLAMP_TO_EDGE, and upload the top row first.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// cos theta_i, and cos^2 theta_d. The table m has cos theta_d too, in alpha.
vec2 bake_hair_cosines(vec3 tangent, vec3 to_light, vec3 to_eye) {
    float incoming = length(cross(tangent, to_light));
    float both = incoming * length(cross(tangent, to_eye));
    return vec2(incoming, max(0.5 + 0.5 * (both + dot(tangent, to_light) * dot(tangent, to_eye)), 0.0));
}

// Where to look: xy in the table m, and zw in n and n-trt. linear_phi is for --phi linear.
vec4 bake_hair_places(vec3 tangent, vec3 to_light, vec3 to_eye, bool linear_phi) {
    vec3 incoming = cross(tangent, to_light);
    vec3 outgoing = cross(tangent, to_eye);
    float cos_phi = dot(incoming, outgoing) / max(length(incoming) * length(outgoing), 1e-12);
    cos_phi = clamp(cos_phi, -1.0, 1.0);
    return vec4(0.5 + 0.5 * vec2(dot(tangent, to_light), dot(tangent, to_eye)),
                linear_phi ? 1.0 - acos(cos_phi) / 3.14159265 : 0.5 + 0.5 * cos_phi,
                sqrt(bake_hair_cosines(tangent, to_light, to_eye).y));
}

// The colours of R, TT and TRT, from a texel of each table. scale is vec4(1.0), or for a PNG the
// four numbers that bake-info prints as its scale.
mat3 bake_hair_combine(vec4 m, vec4 n, vec4 n_trt, vec4 scale) {
    return scale.x * mat3(vec3(m.r * n.a * scale.z), m.g * n.rgb * scale.y, m.b * n_trt.rgb * scale.w);
}

// The same, from one texture that has all three tables.
mat3 bake_hair_lobes(highp sampler2D tables, vec4 places, vec4 scale) {
    float edge = 0.5 / float(textureSize(tables, 0).x);
    vec2 rows = clamp(places.yw, edge, 1.0 - edge);
    return bake_hair_combine(textureLod(tables, vec2(places.x, rows.x / 3.0), 0.0),
                             textureLod(tables, vec2(places.z, (rows.y + 1.0) / 3.0), 0.0),
                             textureLod(tables, vec2(places.z, (rows.y + 2.0) / 3.0), 0.0), scale);
}

// cos theta_i / cos^2 theta_d. It has a pole, which a table could not hold.
float bake_hair_geometry(vec3 tangent, vec3 to_light, vec3 to_eye) {
    vec2 cosines = bake_hair_cosines(tangent, to_light, to_eye);
    return cosines.x / max(cosines.y, 1e-4);
}
