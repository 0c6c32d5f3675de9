// Surfaces that age with one time, from 0 to 1. A coat fades as fast as its velocity map says,
// blisters, and gives way to what is under it when its reveal map says. The layers only pick terms,
// so that the lighting runs once:
//
//     BakeCoat coat = bake_age(bake_aging_paint(color), rust_table, reveal, velocity, time);
//     normal = bake_surround_normal(texture(surround, uv), height_scale * coat.relief);
//     albedo = bake_coat_color(coat, paint_table, normal, to_light, to_eye);
//
// The tables are from bake-lut. Give them GL_LINEAR filters and GL_CLAMP_TO_EDGE.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

struct BakeCoat {
    vec3 color;
    float roughness, metallic;
    // How much shows of the height map, of the paint table's colours, and of what lies behind.
    float relief, shift, clarity;
    // From the fresh cube of reflections, at 0, to the old one.
    float dullness;
};

// The coat, new and old; and what is under it, new and old.
struct BakeAging {
    BakeCoat fresh, faded, bared, decayed;
};

BakeAging bake_aging_paint(vec3 color) {
    return BakeAging(BakeCoat(color, 0.15, 0.5, 0.8, 1.0, 0.0, 0.0),
                     BakeCoat(0.6 * color + 0.03, 0.5, 0.0, 1.0, 0.8, 0.0, 0.3),
                     BakeCoat(vec3(0.3, 0.085, 0.02), 0.8, 0.0, -0.5, 0.0, 0.0, 1.0),
                     BakeCoat(vec3(0.09, 0.03, 0.014), 0.95, 0.0, -1.0, 0.0, 0.0, 1.0));
}

BakeAging bake_aging_chrome(vec3 color) {
    BakeAging paint = bake_aging_paint(color);
    return BakeAging(BakeCoat(color, 0.04, 1.0, 0.1, 0.0, 0.0, 0.0),
                     BakeCoat(0.75 * color, 0.15, 1.0, 0.4, 0.0, 0.0, 0.8), paint.bared, paint.decayed);
}

// Varnish bleaches and flakes off, and the wood turns grey.
BakeAging bake_aging_wood(vec3 color) {
    return BakeAging(BakeCoat(color, 0.2, 0.0, 0.0, 0.0, 0.0, 0.0),
                     BakeCoat(0.9 * color + 0.05, 0.55, 0.0, 0.4, 0.0, 0.0, 0.5),
                     BakeCoat(color + vec3(0.12, 0.11, 0.08), 0.85, 0.0, -0.5, 0.0, 0.0, 1.0),
                     BakeCoat(0.2 * color + 0.11, 1.0, 0.0, -1.0, 0.0, 0.0, 1.0));
}

// It fogs, pits, and yellows.
BakeAging bake_aging_glass(vec3 color) {
    return BakeAging(BakeCoat(color, 0.03, 0.0, 0.0, 0.0, 1.0, 0.0),
                     BakeCoat(color, 0.3, 0.0, 0.15, 0.0, 0.8, 0.4),
                     BakeCoat(color, 0.55, 0.0, -0.3, 0.0, 0.45, 0.8),
                     BakeCoat(color * vec3(0.75, 0.62, 0.36), 0.8, 0.0, -0.5, 0.0, 0.15, 1.0));
}

BakeCoat bake_coat_mix(BakeCoat a, BakeCoat b, float t) {
    return BakeCoat(mix(a.color, b.color, t), mix(a.roughness, b.roughness, t),
                    mix(a.metallic, b.metallic, t), mix(a.relief, b.relief, t), mix(a.shift, b.shift, t),
                    mix(a.clarity, b.clarity, t), mix(a.dullness, b.dullness, t));
}

// At a velocity of a half, the coat has faded by time 1.
BakeCoat bake_age(BakeAging aging, highp sampler2D rust_table, float reveal, float velocity, float time) {
    vec3 rust = textureLod(rust_table, vec2(reveal, time), 0.0).rgb;
    BakeCoat top = bake_coat_mix(aging.fresh, aging.faded, min(2.0 * velocity * time, 1.0));
    top.relief *= rust.b;
    return bake_coat_mix(top, bake_coat_mix(aging.bared, aging.decayed, rust.g), rust.r);
}

// The table has no intensity: the highlight is still the lighting's to make.
vec3 bake_coat_color(BakeCoat coat, highp sampler2D paint_table, vec3 normal, vec3 to_light, vec3 to_eye) {
    vec3 halfway = to_light + to_eye;
    vec2 place = vec2(dot(normal, to_light), dot(normal, halfway) / max(length(halfway), 1e-6));
    return coat.color * mix(vec3(1.0), textureLod(paint_table, place, 0.0).rgb, coat.shift);
}

// `level` is that of the coat's roughness in the fresh chain.
vec3 bake_coat_reflection(BakeCoat coat, highp samplerCube fresh, highp samplerCube old, vec3 direction,
                          float level) {
    return mix(textureLod(fresh, direction, level).rgb, textureLod(old, direction, level).rgb, coat.dullness);
}
