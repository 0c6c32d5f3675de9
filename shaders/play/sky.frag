#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "view.glsl"
#include "lighting.glsl"

uniform samplerCube u_cube;
uniform float u_ball_count;
uniform bool u_is_matt;
out vec4 colour;

// At a place on the screen, in half heights. The balls stand in a row, as if seen from far away.
vec3 seen_at(vec2 place) {
    float half_width = u_size.x / u_size.y;
    float pitch = min(1.9 * half_width / u_ball_count, 0.9);
    float ball = clamp(floor(place.x / pitch + 0.5 * u_ball_count), 0.0, u_ball_count - 1.0);
    vec2 centre = vec2((ball + 0.5 - 0.5 * u_ball_count) * pitch, 0.55 * pitch - 0.95);
    vec2 on_ball = (place - centre) / (0.46 * pitch);
    if (dot(on_ball, on_ball) >= 1.0) {
        return textureLod(u_cube, into_sky(view_ray(place / vec2(half_width, 1.0))), u_level).rgb;
    }
    vec3 normal = mat3(u_right, u_up, -u_forward) * vec3(on_ball, sqrt(1.0 - dot(on_ball, on_ball)));
    return textureLod(u_cube, into_sky(u_is_matt ? normal : reflect(u_forward, normal)), ball).rgb;
}

void main() {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        vec2 offset = vec2(i, ivec4(1, 3, 0, 2)[i]) / 4.0 - 0.375;
        sum += seen_at((2.0 * (gl_FragCoord.xy + offset) - u_size) / u_size.y);
    }
    colour = exposed(sum / 4.0);
}
