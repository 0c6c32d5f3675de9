// The camera, and what else every mode is told. The model lies in the unit ball.

uniform vec3 u_eye, u_right, u_up, u_forward;
// The tangents of half the field of view, then the near and the far plane.
uniform vec4 u_lens;
uniform vec2 u_size;
uniform float u_exposure, u_level;
uniform bool u_shows_data;

vec4 project(vec3 position) {
    vec3 p = (position - u_eye) * mat3(u_right, u_up, u_forward);
    return vec4(p.xy / u_lens.xy,
                ((u_lens.w + u_lens.z) * p.z - 2.0 * u_lens.w * u_lens.z) / (u_lens.w - u_lens.z), p.z);
}

// Through a place on the screen, from -1 to 1.
vec3 view_ray(vec2 screen) {
    return normalize(u_forward + screen.x * u_lens.x * u_right + screen.y * u_lens.y * u_up);
}

// For the frame, whose halves end at 65504.
vec4 exposed(vec3 radiance) {
    vec3 light = radiance * u_exposure;
    return vec4(mix(light, vec3(60000.0), greaterThan(light, vec3(60000.0))), 1.0);
}

vec3 to_srgb(vec3 linear) {
    return mix(1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, 12.92 * linear,
               lessThanEqual(linear, vec3(0.0031308)));
}

vec3 from_srgb(vec3 encoded) {
    return mix(pow((encoded + 0.055) / 1.055, vec3(2.4)), encoded / 12.92,
               lessThanEqual(encoded, vec3(0.04045)));
}

// Where there is no sky: a dark blue that no grey of ao can be taken for.
vec4 plain_background(vec2 screen) {
    return vec4(mix(vec3(0.016, 0.02, 0.03), vec3(0.045, 0.06, 0.09), 0.5 + 0.5 * screen.y), 1.0);
}
