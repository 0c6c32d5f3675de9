// A vertex of a character. The player defines SHAPES, FRAMES and BONES for a part that has them.
#include "../skinning.glsl"
#include "view.glsl"
#include "vertex.glsl"

// Its number in its part, and its place on the part's colour map.
layout(location = 8) in int number;
layout(location = 9) in vec2 colour_uv;
out vec2 v_colour_uv;

// As character.h lays it out.
uniform samplerBuffer u_rig;
uniform sampler2D u_bones;
uniform mat4x3 u_placement;
uniform int u_first_influence, u_influence_sets, u_shape_count, u_shape_starts[128];
uniform float u_shape_weights[128], u_frame_blend;
uniform ivec2 u_frame_starts;
// For --verify: each vertex gets a pixel of its own.
uniform bool u_is_probed;

vec4 rig(int texel) {
    return texelFetch(u_rig, texel);
}

void main() {
    BakeVertex v = BakeVertex(position, normal, cap, ao);
#ifdef SHAPES
    for (int i = 0; i < u_shape_count; i++) {
        int at = u_shape_starts[i] + 3 * number;
        v = bake_add_shape(v, BakeVertex(rig(at + 2).xyz, rig(at + 1).yzw, rig(at), rig(at + 1).x),
                           u_shape_weights[i]);
    }
#endif
#ifdef FRAMES
    ivec2 frames = u_frame_starts + 2 * number;
    v.cap = mix(rig(frames.x), rig(frames.y), u_frame_blend);
    v.ao = mix(rig(frames.x + 1).x, rig(frames.y + 1).x, u_frame_blend);
#endif
#ifdef BONES
    mat4x3 matrix = mat4x3(0.0);
    for (int i = 0; i < u_influence_sets; i++) {
        int at = u_first_influence + 2 * (number * u_influence_sets + i);
        matrix += bake_bones(u_bones, ivec4(rig(at)), rig(at + 1));
    }
#else
    mat4x3 matrix = u_placement;
#endif
    v = bake_place_vertex(v, matrix);
    hand_on(v.position);
    v_normal = v.normal;
    v_cap = v.cap;
    v_ao = v.ao;
    v_colour_uv = colour_uv;
    vec3 baked = mat3(matrix) * baked_tangent.xyz;
    vec3 painted = mat3(matrix) * painted_tangent.xyz;
    v_baked_tangent.xyz = baked / max(length(baked), 1e-18);
    v_painted_tangent.xyz = painted / max(length(painted), 1e-18);
    if (u_is_probed) {
        int width = int(u_size.x);
        gl_Position = vec4((2.0 * vec2(gl_VertexID % width, gl_VertexID / width) + 1.0) / u_size - 1.0, 0.0, 1.0);
    }
}
