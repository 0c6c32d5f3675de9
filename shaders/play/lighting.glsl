// The sky and the sun. Needs ggx.glsl and harmonics.glsl.

uniform samplerCube u_sky, u_specular, u_diffuse;
uniform sampler2D u_dfg;
uniform vec3 u_harmonics[9];
uniform float u_specular_levels;
uniform bool u_has_sky, u_uses_harmonics, u_has_filament_curve;
// The cosine and the sine of the sky's turn about y.
uniform vec2 u_sky_turn;
// The light's cap, and what it gives a surface that faces it.
uniform vec4 u_light;
uniform vec3 u_sun_irradiance;

vec3 into_sky(vec3 d) {
    return vec3(u_sky_turn.x * d.x - u_sky_turn.y * d.z, d.y, u_sky_turn.y * d.x + u_sky_turn.x * d.z);
}

// Irradiance over pi.
vec3 diffuse_light(vec3 direction) {
    vec3 d = into_sky(direction);
    return u_uses_harmonics ? max(bake_harmonics(u_harmonics, d), 0.0) : textureLod(u_diffuse, d, 0.0).rgb;
}

float specular_level(float roughness) {
    return u_has_filament_curve ? bake_ggx_level_filament(roughness, u_specular_levels)
                                : bake_ggx_level(roughness, u_specular_levels);
}

vec3 specular_light(vec3 reflected, float roughness) {
    return bake_ggx_radiance(u_specular, into_sky(reflected), specular_level(roughness));
}

// The files' sky, as a background.
vec3 sky_behind(vec3 ray, float level) {
    return level > 0.0 ? textureLod(u_specular, into_sky(ray), level).rgb
                       : textureLod(u_sky, into_sky(ray), 0.0).rgb;
}

// Of the light's cap, for an irradiance.
vec3 light_radiance(vec3 irradiance) {
    float sine = u_light.w < 0.1 ? u_light.w : sin(u_light.w);
    return irradiance / (3.14159265 * sine * sine);
}
