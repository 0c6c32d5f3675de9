// Skin in the light of three cube maps, after Beeson and Bjorke 2004, Skin in the "Dawn" Demo. It
// is a look, and not a measured model.
//
// Self-contained, for GLSL 330 and ES 300 with highp floats.

struct BakeSkin {
    vec3 albedo;
    // What the flesh lets through.
    vec3 blood;
    // Reflectances: of the oil, which faces the eye; and of the down, at the silhouette.
    float front, side;
    float ao;
};

struct BakeSkinLight {
    // The diffuse cube along the bent normal.
    vec3 diffuse;
    // The specular cube along the reflection.
    vec3 specular;
    // The highlight cube, which is blurred further: along the reflection, and along the view ray.
    vec3 highlight, behind;
};

// Radiance, and in alpha the haze: how much of it is to bloom.
vec4 bake_skin(BakeSkin skin, BakeSkinLight light, float n_dot_v) {
    float edge = 1.0 - min(abs(n_dot_v), 1.0);
    float thin = edge * edge;
    float front = skin.front * (1.0 - thin);
    float side = skin.side * thin * thin;
    // Light wanders into a crease under the skin, and comes out red.
    vec3 open = skin.ao * (1.0 + skin.blood * (1.0 - skin.ao));
    // Where the flesh is thin, brighter light from behind shows through it.
    vec3 through = skin.ao * skin.blood * thin * edge * max(light.behind - light.diffuse, 0.0);
    vec3 body = skin.albedo * (open * light.diffuse + through);
    return vec4((1.0 - front - side) * body + skin.ao * (front * light.specular + side * light.highlight),
                skin.ao * edge);
}
