// Depth of field, from a picture's mips. Store each pixel's circle of confusion in alpha, make the
// mips, and blur:
//
//     float radius = abs(dot(vec2(depth, 1.0), bake_confusion_terms(aperture, focus, near, far, tangent)));
//     vec3 color = bake_defocus(picture, uv, noise);
//
// A pixel gathers only over its own circle, so a blurred foreground keeps its outline against what is
// sharp. Where that matters, draw and blur it as a layer of its own.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// A scale and a bias, from the depth buffer's 0 to 1 to the circle's radius as a part of the picture's
// height; it is negative before the focus. Seen from a thin lens, the circle spans the angle
// aperture * (1 / focus - 1 / distance), whatever the focal length.
// aperture is the lens's diameter, and tangent is that of half the field of view upwards.
vec2 bake_confusion_terms(float aperture, float focus, float near, float far, float tangent) {
    return aperture / (4.0 * tangent) * vec2(1.0 / near - 1.0 / far, 1.0 / focus - 1.0 / near);
}

// 24 taps on a spiral, each from the level that fills the gaps. `noise`, from 0 to 1 and different in
// each pixel, turns the spiral, which hides the blocks of those levels. A tap that is too sharp to
// reach this far counts for less, so that what is in focus has no halo.
vec3 bake_defocus(highp sampler2D picture, vec2 uv, float noise) {
    const mat2 golden_turn = mat2(-0.73736888, 0.67549029, -0.67549029, -0.73736888);
    vec2 size = vec2(textureSize(picture, 0));
    float radius = textureLod(picture, uv, 0.0).a * size.y;
    float level = log2(max(0.25 * radius, 1.0));
    vec2 direction = vec2(cos(6.28318531 * noise), sin(6.28318531 * noise));
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 24; i++) {
        float reach = radius * sqrt((float(i) + 0.5) / 24.0);
        vec4 tap = textureLod(picture, uv + reach * direction / size, level);
        float share = min((tap.a * size.y + 0.1) / (radius + 0.1), 1.0);
        sum += share * share * share * vec4(tap.rgb, 1.0);
        direction = golden_turn * direction;
    }
    return sum.rgb / sum.a;
}
