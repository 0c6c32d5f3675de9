// Hue, saturation, brightness and contrast as one matrix (after Haeberli 1993, Matrix Operations for
// Image Processing). Make it once, and for each pixel:
//
//     color = matrix * vec4(color, 1.0);
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// In that order. The hue turns about grey, by radians from red towards green. The others are 1 for
// no change: saturation keeps Rec. 709 luminance, brightness keeps black, and contrast keeps `middle`,
// which is 0.5 in sRGB and 0.214 in linear light.
mat4x3 bake_color_matrix(float hue, float saturation, float brightness, float contrast, float middle) {
    vec3 turned = (1.0 + 2.0 * cos(hue - vec3(0.0, 2.09439510, -2.09439510))) / 3.0;
    mat3 greyed = outerProduct(vec3(1.0 - saturation), vec3(0.2126, 0.7152, 0.0722)) + mat3(saturation);
    mat3 m = brightness * contrast * greyed * mat3(turned.xyz, turned.zxy, turned.yzx);
    return mat4x3(m[0], m[1], m[2], vec3(middle * (1.0 - contrast)));
}
