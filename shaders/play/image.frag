#include "view.glsl"

uniform sampler2D u_image;
uniform vec4 u_scale, u_bias;
uniform bool u_is_light;
uniform float u_channel;
in vec2 v_screen;
out vec4 colour;

void main() {
    // The image fits the screen at a zoom of 1.
    vec2 size = vec2(textureSize(u_image, 0));
    vec2 room = u_size / min(u_size.x, u_size.y);
    vec2 half_size = size * min(room.x / size.x, room.y / size.y);
    vec2 place = u_eye.xy + v_screen * u_lens.xy * u_eye.z;
    vec2 uv = 0.5 + vec2(0.5, -0.5) * place / half_size;

    // Texels are squares once they are larger than pixels, and blend when they are smaller.
    float needed = log2(fwidth(uv.x) * size.x);
    int level = int(min(u_level, floor(log2(max(size.x, size.y)) + 1e-4)));
    vec2 level_size = max(floor(size / exp2(float(level))), 1.0);
    vec2 inside = clamp(uv, 0.5 / level_size, 1.0 - 0.5 / level_size);
    vec4 texel = needed > float(level) ? textureLod(u_image, inside, needed)
                                       : texelFetch(u_image, ivec2(inside * level_size), level);

    texel = texel * u_scale + u_bias;
    vec3 shown = u_channel == 0.0 ? texel.rgb : vec3(texel[int(u_channel) - 1]);
    colour = exposed(u_is_light ? max(shown, 0.0) : from_srgb(max(shown, 0.0)));
    if (any(isnan(texel)) || any(isinf(texel))) {
        colour = vec4(1.0, 0.0, 1.0, 1.0);
    }
    if (uv != clamp(uv, 0.0, 1.0)) {
        colour = vec4(0.02, 0.026, 0.04, 1.0);
    }
}
