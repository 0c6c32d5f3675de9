// From light that is tone-mapped to what the screen is given. Needs color_matrix.glsl and view.glsl.

uniform bool u_is_linear;
uniform float u_hue, u_saturation, u_brightness, u_contrast;

// From 0 to 1, and unlike its neighbours.
float pixel_noise() {
    return fract(dot(gl_FragCoord.xy, vec2(0.75487767, 0.56984029)));
}

vec4 finished(vec3 light) {
    if (vec4(u_hue, u_saturation, u_brightness, u_contrast) != vec4(0.0, 1.0, 1.0, 1.0)) {
        mat4x3 matrix = bake_color_matrix(radians(u_hue), u_saturation, u_brightness, u_contrast, 0.5);
        light = from_srgb(max(matrix * vec4(to_srgb(max(light, 0.0)), 1.0), 0.0));
    }
    // Less than half a step of dither hides the bands of 8 bits.
    float dither = u_shows_data ? 0.0 : (pixel_noise() - 0.5) / 260.0;
    return vec4(u_is_linear ? light : to_srgb(light) + dither, 1.0);
}
