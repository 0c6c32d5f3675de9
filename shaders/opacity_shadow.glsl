// Shadows within hair or fur, by 16 slices (Kim and Neumann 2001, Opacity Shadow Maps).
//
// Draw the strands once from the light, with no depth test and with glBlendFunc(GL_ONE, GL_ONE),
// into the four RGBA16F layers of an array texture. Depth runs from 0, before the nearest strand,
// to 1, behind the furthest.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

// For that pass: column i goes to render target i. Slice k lies at depth (k + 1) / 15. A fragment
// fades in over the slice behind it, since a step would show the slices as bands.
mat4 bake_opacity_slices(float depth, float opacity) {
    vec4 behind = vec4(1.0, 2.0, 3.0, 4.0) - 15.0 * depth;
    return opacity * mat4(clamp(behind, 0.0, 1.0), clamp(behind + 4.0, 0.0, 1.0),
                          clamp(behind + 8.0, 0.0, 1.0), clamp(behind + 12.0, 0.0, 1.0));
}

// The 16 sums at a place in the maps.
mat4 bake_opacity_fetch(highp sampler2DArray maps, vec2 place) {
    return mat4(textureLod(maps, vec3(place, 0.0), 0.0), textureLod(maps, vec3(place, 1.0), 0.0),
                textureLod(maps, vec3(place, 2.0), 0.0), textureLod(maps, vec3(place, 3.0), 0.0));
}

// The opacity between the light and a depth; exp(-extinction * that) gets through. It has all of
// what is two slices nearer, and none of what is a slice further. To keep a strand out of its own
// shadow, take about half a slice off its depth.
float bake_opacity_at(mat4 slices, float depth) {
    vec4 away = vec4(1.0, 2.0, 3.0, 4.0) - min(15.0 * depth, 16.0);
    float sum = 0.0;
    for (int i = 0; i < 4; i++) {
        sum += dot(slices[i], max(1.0 - abs(away + 4.0 * float(i)), 0.0));
    }
    return sum;
}
