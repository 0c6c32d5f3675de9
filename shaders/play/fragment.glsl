// What mesh.vert hands on, and the surface that it stands for. Needs surface.glsl.

centroid in vec3 v_position, v_normal;
centroid in vec4 v_cap, v_baked_tangent, v_painted_tangent;
centroid in vec2 v_baked_uv, v_painted_uv;
centroid in float v_ao;
in vec4 v_uvs;

uniform sampler2D u_albedo_map, u_normal_map, u_roughness_map, u_metallic_map;
uniform bvec4 u_albedo_form, u_normal_form, u_roughness_form, u_metallic_form;
uniform vec3 u_albedo;
uniform float u_roughness, u_metallic;

struct Surface {
    vec3 albedo;
    float roughness, metallic;
    // Both tilted by a normal map. The bake's own cap is not, since bumps move no horizon.
    vec3 normal, bent_normal;
    Bake bake;
};

Bake baked_here() {
    Place place = Place(v_baked_uv, vec4(dFdx(v_uvs.xy), dFdy(v_uvs.xy)));
    return baked_at(Point(v_normal, v_baked_tangent, place, v_cap, v_ao));
}

// Roughness is read from green and metal from blue, so that grey maps and glTF's packed one work.
Surface surface_here() {
    Place place = Place(v_painted_uv, vec4(dFdx(v_uvs.zw), dFdy(v_uvs.zw)));
    Bake bake = baked_here();
    Surface s = Surface(u_albedo_form.x ? read_map(u_albedo_map, place).rgb : u_albedo,
                        u_roughness_form.x ? read_map(u_roughness_map, place).g : u_roughness,
                        u_metallic_form.x ? read_map(u_metallic_map, place).b : u_metallic,
                        unit_or(v_normal, vec3(0.0, 1.0, 0.0)), bake.cap.xyz, bake);
    if (u_normal_form.x) {
        vec3 bumped = read_direction(u_normal_map, u_normal_form, place, v_normal, v_painted_tangent);
        s.bent_normal = unit_or(s.bent_normal + bumped - s.normal, bumped);
        s.normal = bumped;
    }
    return s;
}
