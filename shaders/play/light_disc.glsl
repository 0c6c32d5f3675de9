// How much of a pixel the light covers. Needs lighting.glsl.
float light_disc(vec3 ray) {
    float angle = 2.0 * asin(min(0.5 * length(ray - u_light.xyz), 1.0));
    return clamp(0.5 + (u_light.w - angle) / max(fwidth(angle), 1e-6), 0.0, 1.0);
}
