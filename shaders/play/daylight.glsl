// A sky and a sun whose colours follow the sun's height, for when no file gives them.
// Needs lighting.glsl.

// 1 by day and 0 by night; and how near the sun is to rising or setting.
float daytime() {
    return smoothstep(-0.16, 0.22, u_light.y);
}

float twilight() {
    return 1.0 - smoothstep(0.0, 0.42, u_light.y);
}

vec3 sun_irradiance() {
    if (u_sun_irradiance != vec3(0.0)) {
        return u_sun_irradiance;
    }
    float air_mass = 1.0 / (max(u_light.y, 0.0) + 0.09);
    return 5.6 * exp(-vec3(0.05, 0.1, 0.19) * air_mass) * smoothstep(-0.16, 0.0, u_light.y);
}

vec3 day_sky(vec3 ray) {
    float sunward = 0.5 + 0.5 * dot(ray, u_light.xyz);
    vec3 zenith = mix(vec3(0.12, 0.27, 0.68), vec3(0.16, 0.19, 0.42), twilight());
    vec3 dusk = mix(vec3(0.55, 0.36, 0.45), vec3(1.25, 0.56, 0.25), sunward * sunward);
    vec3 horizon = mix(vec3(0.5, 0.66, 0.92), dusk, twilight());
    return mix(zenith, horizon, exp(-7.0 * max(ray.y, 0.0))) * (0.01 + 0.99 * daytime());
}

// The mean radiance that an aperture lets in.
vec3 sky_light(vec3 bent_normal) {
    if (u_has_sky) {
        return diffuse_light(bent_normal);
    }
    return 0.65 * day_sky(vec3(0.0, 1.0, 0.0)) + 0.35 * day_sky(vec3(bent_normal.x, 0.1, bent_normal.z));
}
