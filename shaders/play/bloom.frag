// With BRIGHT, what of the picture is to bloom; else that, spread out.
#include "view.glsl"

in vec2 v_screen;
uniform sampler2D u_picture;
uniform float u_bloom;
out vec4 colour;

// A cubic B-spline from four bilinear reads, or a coarse level would show its texels.
vec3 smoothly(vec2 uv, int level) {
    vec2 size = vec2(textureSize(u_picture, level));
    vec2 place = uv * size - 0.5;
    vec2 t = fract(place);
    vec2 s = 1.0 - t;
    vec2 before = (s * s * s + 4.0 - t * t * (6.0 - 3.0 * t)) / 6.0;
    vec2 low = (floor(place) + 0.5 - s * s * s / (6.0 * before)) / size;
    vec2 high = (floor(place) + 1.5 + t * t * t / (6.0 * (1.0 - before))) / size;
    float lod = float(level);
    return mix(mix(textureLod(u_picture, high, lod), textureLod(u_picture, vec2(low.x, high.y), lod), before.x),
               mix(textureLod(u_picture, vec2(high.x, low.y), lod), textureLod(u_picture, low, lod), before.x),
               before.y).rgb;
}

void main() {
    vec2 uv = 0.5 + 0.5 * v_screen;
#ifdef BRIGHT
    vec4 light = textureLod(u_picture, uv, 0.0);
    // What is past white, and no more than a sun's glare can do with.
    colour = vec4(clamp(light.rgb - 1.0, 0.0, 16.0) * light.a, 1.0);
#else
    // Three widths, of about 1, 2 and 4 hundredths of the picture.
    int last = int(log2(min(u_size.x, u_size.y)));
    vec3 sum = vec3(0.0);
    for (int i = 5; i < 8; i++) {
        sum += smoothly(uv, max(last - i + 1, 0));
    }
    colour = vec4(u_bloom * sum / 3.0, 0.0);
#endif
}
