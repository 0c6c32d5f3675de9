#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "view.glsl"
#include "lighting.glsl"
#include "light_disc.glsl"
#include "daylight.glsl"

in vec2 v_screen;
out vec4 colour;

void main() {
    vec3 ray = view_ray(v_screen);
    float above = smoothstep(-0.004, 0.004, ray.y);
    vec3 sky = u_has_sky ? sky_behind(ray, u_level) : day_sky(ray) * mix(0.2, 1.0, exp(3.0 * min(ray.y, 0.0)));
    colour = exposed(sky + above * light_disc(ray) * light_radiance(sun_irradiance()));
}
