// How much of a reflection the surroundings let through: the overlap of its lobe with the baked
// cap of open directions (after Jimenez et al. 2016, Practical Real-Time Strategies for Accurate
// Indirect Occlusion). Multiply the specular light of the sky by it.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats. Angles are radians.

// Where only ao was baked: the radius of the cap about the normal that has this ao.
float bake_aperture_from_ao(float ao) {
    float open = clamp(ao, 0.0, 1.0);
    return atan(sqrt(open), sqrt(1.0 - open));
}

// Internal. In proportion to the area that a cap shares with the lobe.
float bake_lobe_overlap_(float radius, float lobe, float apart) {
    float smaller = max(min(radius, lobe), 1e-6);
    float half_chord = sin(0.5 * smaller);
    return half_chord * half_chord * smoothstep(0.0, 2.0 * smaller, radius + lobe - apart);
}

// From 0 to 1; an open surface gives 1 from every side. Directions have unit length, and roughness
// is perceptual. Without a bent normal, pass the normal.
float bake_specular_occlusion(vec3 normal, vec3 bent_normal, float aperture, vec3 reflected,
                              float roughness) {
    // Half of GGX's normals lie within atan(alpha), and reflection doubles the angle. The floor
    // keeps a mirror from showing the cap's rim, which the real surroundings do not have.
    float lobe = max(2.0 * atan(roughness * roughness), 0.25);
    float off_bent = atan(length(cross(bent_normal, reflected)), dot(bent_normal, reflected));
    float off_normal = atan(length(cross(normal, reflected)), max(dot(normal, reflected), 0.0));
    return min(bake_lobe_overlap_(aperture, lobe, off_bent) /
                   bake_lobe_overlap_(1.57079633, lobe, off_normal),
               1.0);
}
