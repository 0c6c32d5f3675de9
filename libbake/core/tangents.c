#include "core/tangents.h"

#include "core/error.h"
#include "core/weld.h"

#include <stdlib.h>

/* The direction of growing u on a triangle. */
typedef struct face_tangent {
    vec3 direction;
    /* 1, -1 where the UVs are mirrored, 0 where they or the positions are collapsed. */
    int sign;
} face_tangent;

static face_tangent tangent_of(const bake_mesh *mesh, size_t triangle) {
    const uint32_t *v = mesh->indices + 3 * triangle;
    double uv[2][2];
    for (size_t i = 0; i < 4; i++) {
        uv[i / 2][i % 2] = (double)mesh->uvs[2 * (size_t)v[1 + i / 2] + i % 2] -
                           (double)mesh->uvs[2 * (size_t)v[0] + i % 2];
    }
    const double area = uv[0][0] * uv[1][1] - uv[0][1] * uv[1][0];
    const int sign = bake_mesh_has_area(mesh, triangle) ? (area > 0) - (area < 0) : 0;
    const vec3 along_u = vec3_madd(vec3_scale(bake_mesh_edge(mesh, 3 * triangle, 1), uv[1][1]),
                                   bake_mesh_edge(mesh, 3 * triangle, 2), -uv[0][1]);
    return (face_tangent){vec3_unit(vec3_scale(along_u, sign)), sign};
}

static bool same_handedness(const void *context, size_t a, size_t b) {
    const face_tangent *faces = context;
    return faces[a].sign == faces[b].sign;
}

/* Both the tangent and the angle that weighs it are taken in the vertex normal's plane. */
static vec3 corner_share(const bake_mesh *mesh, const face_tangent *faces, size_t corner) {
    const vec3 normal = bake_mesh_normal(mesh, mesh->indices[corner]);
    const double angle = vec3_angle(vec3_reject(bake_mesh_edge(mesh, corner, 1), normal),
                                    vec3_reject(bake_mesh_edge(mesh, corner, 2), normal));
    return vec3_scale(vec3_unit(vec3_reject(faces[corner / 3].direction, normal)), angle);
}

static void average_fans(float *tangents, const bake_mesh *mesh, const face_tangent *faces,
                         const uint32_t *fans) {
    const size_t corner_count = 3 * (size_t)mesh->triangle_count;
    for (size_t c = 0; c < corner_count; c++) {
        float *sum = tangents + 4 * (size_t)fans[c];
        vec3_store(sum, vec3_add(vec3_load(sum), corner_share(mesh, faces, c)));
    }
    /* Backwards, since a fan's sum lies at its lowest corner. */
    for (size_t c = corner_count; c-- > 0;) {
        const float *own = mesh->tangents ? mesh->tangents + 4 * (size_t)mesh->indices[c] : NULL;
        const bool has_own = own && own[3] != 0 && vec3_has_direction(vec3_load(own));
        const float *tangent = has_own ? own : tangents + 4 * (size_t)fans[c];
        vec3_store(tangents + 4 * c, vec3_unit(vec3_load(tangent)));
        tangents[4 * c + 3] = (has_own ? own[3] < 0 : faces[c / 3].sign < 0) ? -1.0F : 1.0F;
    }
}

float *bake_corner_tangents(const bake_mesh *mesh, bake_error *err) {
    face_tangent *faces = bake_alloc(mesh->triangle_count, sizeof *faces, err);
    for (size_t t = 0; faces && t < mesh->triangle_count; t++) {
        faces[t] = tangent_of(mesh, t);
    }
    uint32_t *welded = faces ? bake_weld(mesh, BAKE_MESH_NORMALS | BAKE_MESH_UVS, err) : NULL;
    uint32_t *fans = welded ? bake_fans(mesh, welded, same_handedness, faces, err) : NULL;
    float *tangents = fans ? bake_alloc(mesh->triangle_count, 12 * sizeof *tangents, err) : NULL;
    if (tangents) {
        average_fans(tangents, mesh, faces, fans);
    }
    free(faces);
    free(welded);
    free(fans);
    return tangents;
}

vec3 bake_to_tangent_space(vec3 direction, vec3 normal, vec3 tangent, double w) {
    /* Cramer's rule. The determinant is w * |cross(normal, tangent)|^2, so only w is left of it
     * once the result is normalised. */
    const vec3 bitangent = vec3_scale(vec3_cross(normal, tangent), w);
    const vec3 solved = {vec3_dot(direction, vec3_cross(bitangent, normal)),
                         vec3_dot(direction, vec3_cross(normal, tangent)),
                         vec3_dot(direction, vec3_cross(tangent, bitangent))};
    return vec3_unit_or(vec3_scale(solved, w), (vec3){0, 0, 1});
}
