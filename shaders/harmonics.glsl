// Diffuse light from the nine coefficients of bake-cube --sh.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// For a unit direction. The result is irradiance over pi, so multiply it by the albedo alone.
vec3 bake_harmonics(vec3 coefficients[9], vec3 d) {
    vec3 linear = coefficients[1] * d.y + coefficients[2] * d.z + coefficients[3] * d.x;
    vec3 products =
        coefficients[4] * (d.x * d.y) + coefficients[5] * (d.y * d.z) + coefficients[7] * (d.x * d.z);
    return 0.28209479 * coefficients[0] + 0.48860251 * linear + 1.09254843 * products +
           0.31539157 * (3.0 * d.z * d.z - 1.0) * coefficients[6] +
           0.54627422 * (d.x * d.x - d.y * d.y) * coefficients[8];
}
