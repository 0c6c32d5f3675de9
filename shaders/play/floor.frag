// The background, and a floor under the model that fades into it.
#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "../soft_shadow.glsl"
#include "view.glsl"
#include "lighting.glsl"
#include "shadow_space.glsl"
#include "shadow.glsl"

uniform float u_floor_height;
in vec2 v_screen;
out vec4 colour;

void main() {
    const vec3 up = vec3(0.0, 1.0, 0.0);
    vec3 ray = view_ray(v_screen);
    colour = u_has_sky ? exposed(sky_behind(ray, u_level)) : plain_background(v_screen);
    gl_FragDepth = 1.0;
    if (ray.y < 0.0 && u_eye.y > u_floor_height) {
        vec3 position = u_eye + ray * (u_floor_height - u_eye.y) / ray.y;
        // For depth of field; and a little further, to keep behind a model that stands on it.
        vec4 clip = project(position + 0.05 * ray);
        gl_FragDepth = mix(0.5 + 0.5 * clip.z / clip.w, 1.0, smoothstep(1.8, 3.0, length(position.xz)));
        vec3 light = sky_share() * diffuse_light(up) + shadowed_sun(position, up) * max(u_light.y, 0.0);
        colour = mix(exposed(vec3(0.17, 0.2, 0.24) * light), colour, smoothstep(0.5, 2.2, length(position.xz)));
    }
}
