// The light, through the shadow map. Needs shadow_space.glsl, soft_shadow.glsl and lighting.glsl.

uniform sampler2DShadow u_shadow;

// The studio has lights of its own, which are dimmed for this one.
float sky_share() {
    return u_has_sky ? 1.0 : 0.55;
}

// Irradiance over pi, on a surface that faces the light.
vec3 shadowed_sun(vec3 position, vec3 normal) {
    vec3 facing = normal * u_light_axes;
    float radius = 0.002 + 0.07 * min(u_light.w, 0.5);
    // A surface that curves away is lifted out of its own shadow.
    vec3 place = into_shadow(position + normal * (0.003 + 0.6 * radius));
    vec2 slope = facing.xy / max(-facing.z, 0.3);
    place.z = min(place.z, 0.98) - 0.001;
    vec3 sun = u_sun_irradiance == vec3(0.0) ? vec3(1.0, 0.94, 0.84) : u_sun_irradiance / 3.14159265;
    return sun * bake_soft_shadow(u_shadow, place, slope, radius);
}
