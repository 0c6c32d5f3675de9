// The bake at a point: from maps, from vertices, or open where there is neither.
// Needs bent_normal.glsl, aperture.glsl and specular_occlusion.glsl.

// A map's form: whether it is there, holds integers, is in object space, and has green down.
uniform sampler2D u_ao_map, u_bent_map, u_aperture_map;
uniform bvec4 u_ao_form, u_bent_form, u_aperture_form;
uniform bool u_with_bake, u_has_vertex_bake;

// A place on a map, with its derivatives across and up the screen.
struct Place {
    vec2 uv;
    vec4 slopes;
};

// As interpolated.
struct Point {
    vec3 normal;
    vec4 tangent;
    Place place;
    vec4 cap;
    float ao;
};

struct Bake {
    float ao;
    // The bent normal, and the aperture.
    vec4 cap;
};

vec4 read_map(sampler2D map, Place place) {
    return textureGrad(map, place.uv, place.slopes.xy, place.slopes.zw);
}

vec3 unit_or(vec3 v, vec3 fallback) {
    return dot(v, v) > 1e-12 ? normalize(v) : fallback;
}

vec3 read_direction(sampler2D map, bvec4 form, Place place, vec3 normal, vec4 tangent) {
    vec3 d = read_map(map, place).xyz;
    d = form.y ? bake_unpack_direction(d) : d;
    d.y = form.w ? -d.y : d.y;
    return unit_or(form.z ? d : bake_from_tangent_space(d, normal, tangent),
                   unit_or(normal, vec3(0.0, 1.0, 0.0)));
}

Bake baked_at(Point p) {
    vec3 normal = unit_or(p.normal, vec3(0.0, 1.0, 0.0));
    Bake bake = Bake(1.0, vec4(normal, 1.57079633));
    if (!u_with_bake) {
        return bake;
    }
    if (u_has_vertex_bake) {
        bake = Bake(p.ao, vec4(unit_or(p.cap.xyz, normal), p.cap.w));
    }
    if (u_bent_form.x) {
        bake.cap.xyz = read_direction(u_bent_map, u_bent_form, p.place, p.normal, p.tangent);
    }
    if (u_ao_form.x) {
        bake.ao = read_map(u_ao_map, p.place).r;
    }
    if (u_aperture_form.x) {
        float stored = read_map(u_aperture_map, p.place).a;
        bake.cap.w = u_aperture_form.y ? bake_unpack_aperture(stored) : stored;
    }
    // Either of ao and the aperture stands in for the other.
    if (!u_has_vertex_bake && u_ao_form.x && !u_aperture_form.x) {
        bake.cap.w = bake_aperture_from_ao(bake.ao);
    }
    if (!u_has_vertex_bake && u_aperture_form.x && !u_ao_form.x) {
        bake.ao = sin(bake.cap.w) * sin(bake.cap.w) * max(dot(normal, bake.cap.xyz), 0.0);
    }
    return bake;
}
