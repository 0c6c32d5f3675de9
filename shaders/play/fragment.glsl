// What mesh.vert hands on, and the surface that it stands for. Needs surface.glsl and bump.glsl.

centroid in vec3 v_position, v_normal;
centroid in vec4 v_cap, v_baked_tangent, v_painted_tangent;
centroid in vec2 v_baked_uv, v_painted_uv;
centroid in float v_ao;
in vec4 v_uvs;
in vec3 v_even_position;

uniform sampler2D u_albedo_map, u_normal_map, u_roughness_map, u_metallic_map, u_bump_map;
uniform bvec4 u_albedo_form, u_normal_form, u_roughness_form, u_metallic_form, u_bump_form;
uniform vec3 u_albedo;
// u_bump is the height of the bump map's white, in hundredths of the model's radius.
uniform float u_roughness, u_metallic, u_bump;

struct Surface {
    vec3 albedo;
    float roughness, metallic;
    // Both tilted by a normal or bump map. The bake's own cap is not, since bumps move no horizon.
    vec3 normal, bent_normal;
    Bake bake;
};

Bake baked_here() {
    Place place = Place(v_baked_uv, vec4(dFdx(v_uvs.xy), dFdy(v_uvs.xy)));
    return baked_at(Point(v_normal, v_baked_tangent, place, v_cap, v_ao));
}

Place painted_place() {
    return Place(v_painted_uv, vec4(dFdx(v_uvs.zw), dFdy(v_uvs.zw)));
}

// The screen's axes serve as the surface's two parameters.
vec3 bumped(vec3 normal, Place place) {
    vec2 reach = max(1.0 / vec2(textureSize(u_bump_map, 0)), 0.5 * max(abs(place.slopes.xy), abs(place.slopes.zw)));
    vec2 gradient;
    for (int i = 0; i < 2; i++) {
        vec2 offset = reach * vec2(1 - i, i);
        gradient[i] = (read_map(u_bump_map, Place(place.uv + offset, place.slopes)).r -
                       read_map(u_bump_map, Place(place.uv - offset, place.slopes)).r) / (2.0 * reach[i]);
    }
    vec2 rises = 0.01 * u_bump * vec2(dot(gradient, place.slopes.xy), dot(gradient, place.slopes.zw));
    return bake_bump(normal, dFdx(v_even_position), dFdy(v_even_position), rises);
}

// Roughness is read from green and metal from blue, so that grey maps and glTF's packed one work.
Surface surface_here() {
    Place place = painted_place();
    Bake bake = baked_here();
    Surface s = Surface(u_albedo_form.x ? read_map(u_albedo_map, place).rgb : u_albedo,
                        u_roughness_form.x ? read_map(u_roughness_map, place).g : u_roughness,
                        u_metallic_form.x ? read_map(u_metallic_map, place).b : u_metallic,
                        unit_or(v_normal, vec3(0.0, 1.0, 0.0)), bake.cap.xyz, bake);
    vec3 tilted = s.normal;
    if (u_normal_form.x) {
        tilted = read_direction(u_normal_map, u_normal_form, place, v_normal, v_painted_tangent);
    }
    if (u_bump_form.x) {
        tilted = bumped(tilted, place);
    }
    s.bent_normal = unit_or(s.bent_normal + tilted - s.normal, tilted);
    s.normal = tilted;
    return s;
}
