// Reflections from the GGX chain of bake-cube, by the split sum (Karis 2013, Real Shading in
// Unreal Engine 4). Roughness is perceptual: alpha is its square.
//
//     float level = bake_ggx_level(roughness, level_count);
//     vec3 specular = bake_ggx_radiance(chain, reflect(-view, normal), level) *
//                     bake_ggx_reflectance(dfg, f0, dot(normal, view), roughness);
//
// Sample the chain with GL_LINEAR_MIPMAP_LINEAR, set GL_TEXTURE_MAX_LEVEL to its last level, and
// on the desktop enable GL_TEXTURE_CUBE_MAP_SEAMLESS.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// For a chain with the default curve.
float bake_ggx_level(float roughness, float level_count) {
    return roughness * (level_count - 1.0);
}

// For a chain baked with --curve filament.
float bake_ggx_level_filament(float roughness, float level_count) {
    return roughness * (2.0 - roughness) * (level_count - 1.0);
}

vec3 bake_ggx_radiance(highp samplerCube chain, vec3 reflected, float level) {
    return textureLod(chain, reflected, level).rgb;
}

// What the surface reflects of a white sky. f0 is its colour at normal incidence. dfg is from
// bake-lut, without --multiscatter, and clamped at its edges.
// Light that the table loses between the facets is given back in the surface's colour (Turquin
// 2019, Practical Multiple Scattering Compensation for Microfacet Models).
vec3 bake_ggx_reflectance(highp sampler2D dfg, vec3 f0, float n_dot_v, float roughness) {
    vec2 terms = textureLod(dfg, vec2(n_dot_v, roughness), 0.0).rg;
    return (f0 * terms.x + terms.y) * (1.0 + f0 * (1.0 / (terms.x + terms.y) - 1.0));
}

// The same for a chain of --filter sheen, to be multiplied by the sheen's colour. The model itself
// passes 1 at a slant.
float bake_sheen_reflectance(highp sampler2D dfg, float n_dot_v, float roughness) {
    return min(textureLod(dfg, vec2(n_dot_v, roughness), 0.0).b, 1.0);
}
