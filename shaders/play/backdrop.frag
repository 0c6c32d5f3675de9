#include "../ggx.glsl"
#include "../harmonics.glsl"
#include "view.glsl"
#include "lighting.glsl"
#include "light_disc.glsl"

in vec2 v_screen;
out vec4 colour;

void main() {
    vec3 ray = view_ray(v_screen);
    colour = exposed(sky_behind(ray, u_level) + light_disc(ray) * light_radiance(u_sun_irradiance));
}
