// A vertex of the mesh, and what is handed on to fragment.glsl. Needs view.glsl.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 cap;
layout(location = 3) in float ao;
layout(location = 4) in vec2 baked_uv;
layout(location = 5) in vec4 baked_tangent;
layout(location = 6) in vec2 painted_uv;
layout(location = 7) in vec4 painted_tangent;

// Centroid, or a pixel on an edge would read from beyond its triangle's chart.
centroid out vec3 v_position, v_normal;
centroid out vec4 v_cap, v_baked_tangent, v_painted_tangent;
centroid out vec2 v_baked_uv, v_painted_uv;
centroid out float v_ao;
// For their derivatives, which centroids would spoil. The UVs are baked, then painted.
out vec4 v_uvs;
out vec3 v_even_position;

// As it is, but at this place.
void hand_on(vec3 place) {
    v_position = place;
    v_even_position = place;
    v_normal = normal;
    v_cap = cap;
    v_ao = ao;
    v_baked_uv = baked_uv;
    v_baked_tangent = baked_tangent;
    v_painted_uv = painted_uv;
    v_painted_tangent = painted_tangent;
    v_uvs = vec4(baked_uv, painted_uv);
    gl_Position = project(place);
}
