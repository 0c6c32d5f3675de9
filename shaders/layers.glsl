// Translucent layers under a surface (Oat 2006, Efficient Shader Tricks). Each has a map of colour,
// with opacity in alpha. Start with sum = vec4(outer_lit * alpha, alpha), and for each layer down:
//
//     vec3 path = bake_layer_parallax(to_eye, normal, depth);
//     vec4 base = bake_poisson(layer, uv + path.xy, path.z);
//     vec3 light = bake_layer_light(light_map, layer_above, uv + path.xy, depth, 1.0);
//     sum = bake_layer_under(sum, base.rgb * light, base.a);
//
// The light map is the surface's diffuse light, drawn with its UVs for positions, and with alpha 1
// where there is surface. Without one, take the light from bake_layer_lambert; or, cheaper still,
// from the geometric normal alone.
//
// Directions are in tangent space, with green up, and maps are uploaded top row first, with mips.
// Depths and radii are parts of a map's side.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// The shift in UV to what is seen at a depth, and the distance travelled. The view is reflected about
// the normal and then about the surface, so that bumps bend it.
vec3 bake_layer_parallax(vec3 to_eye, vec3 normal, float depth) {
    vec3 reflected = reflect(-to_eye, normal);
    return vec3(reflected.x, -reflected.y, 1.0) * depth / max(abs(reflected.z), 0.2);
}

// Internal. A Poisson disc: random points, relaxed to the centres of their cells, with the mean and
// the spread of the unit disc.
const vec2 bake_taps_[13] = vec2[](
    vec2(0.778, 0.290), vec2(-0.245, -0.230), vec2(-0.789, 0.048), vec2(-0.177, -0.778), vec2(0.757, -0.265),
    vec2(-0.118, 0.803), vec2(-0.223, 0.262), vec2(0.400, -0.741), vec2(0.220, -0.339), vec2(0.403, 0.706),
    vec2(-0.616, 0.567), vec2(0.276, 0.162), vec2(-0.666, -0.485));

// Internal. From the mip level whose texels fill the gaps, so that a wide disc shows no ghosts.
vec4 bake_tap_(highp sampler2D map, vec2 uv, float radius, int i) {
    float level = log2(max(0.4 * radius * float(textureSize(map, 0).x), 1.0));
    return textureLod(map, uv + radius * bake_taps_[i], level);
}

// The mean over a disc that may grow from pixel to pixel. Make it no smaller than a pixel.
vec4 bake_poisson(highp sampler2D map, vec2 uv, float radius) {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 13; i++) {
        sum += bake_tap_(map, uv, radius, i);
    }
    return sum / 13.0;
}

// The light that has spread down to a layer. With a shadowing of 1, none passes where the layer
// above is opaque.
vec3 bake_layer_light(highp sampler2D light_map, highp sampler2D above, vec2 uv, float radius, float shadowing) {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 13; i++) {
        vec4 light = bake_tap_(light_map, uv, radius, i);
        sum += vec4(light.rgb * (1.0 - shadowing * bake_tap_(above, uv, radius, i).a), light.a);
    }
    return sum.rgb / max(sum.a, 1e-4);
}

// The mean of Lambert's term over a disc of the normal map, whose texels times unpack.x, plus
// unpack.y, are normals.
float bake_layer_lambert(highp sampler2D normal_map, vec2 unpack, vec2 uv, float radius, vec3 to_light) {
    float sum = 0.0;
    for (int i = 0; i < 13; i++) {
        sum += max(dot(bake_tap_(normal_map, uv, radius, i).xyz * unpack.x + unpack.y, to_light), 0.0);
    }
    return sum / 13.0;
}

// Adds a layer behind those in the sum.
vec4 bake_layer_under(vec4 sum, vec3 lit, float opacity) {
    return sum + (1.0 - sum.a) * opacity * vec4(lit, 1.0);
}
