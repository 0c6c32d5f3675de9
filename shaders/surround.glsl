// Normals from one fetch of bake-surround's map, whose RGBA are the heights to the left, to the
// right, above and below. Upload its top row first.
//
//     vec3 normal = bake_surround_normal(texture(map, uv), height_scale);
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// In tangent space, with green up. height_scale is how many texels tall a height of 1 is.
vec3 bake_surround_normal(vec4 heights, float height_scale) {
    return normalize(vec3(0.5 * height_scale * (heights.ra - heights.gb), 1.0));
}

// In a KTX2's or a DDS's own mips, neighbours lie this many of the first level's texels away: divide
// the height scale by it. Mips that the GPU makes of a PNG need no such thing.
float bake_surround_spacing(float level) {
    return exp2(floor(level)) * (1.0 + fract(level));
}

// The heights at a time, as --growth bakes them. `growth` is from a surround map of the growth map.
vec4 bake_surround_grow(vec4 heights, vec4 growth, float time) {
    return heights * clamp(growth * time, 0.0, 1.0);
}

// The product rule, with no second surround map: how height times growth rises along any two
// parameters, such as the screen's x and y, for bake_bump. The columns of `texels` are how far each
// parameter moves over the map, and growth_rises is how the growth changes with each.
vec2 bake_surround_rises(vec4 heights, mat2 texels, float growth, vec2 growth_rises) {
    return growth * (0.5 * (heights.ga - heights.rb) * texels) + dot(heights, vec4(0.25)) * growth_rises;
}
