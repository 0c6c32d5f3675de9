/* Vertices in a pose: first the blend shapes, and then one matrix. */
#include "rig/rig.h"

bake_affine bake_pose_matrix(const bake_pose *pose, const bake_rig_part *part, size_t vertex) {
    if (part->influence_count == 0) {
        return bake_affine_compose(&pose->matrices[part->node], &part->local);
    }
    bake_affine sum = {.translation = {0, 0, 0}};
    for (size_t i = 0; i < part->influence_count; i++) {
        const bake_influence *influence = &part->influences[vertex * part->influence_count + i];
        const bake_affine *bone = &pose->matrices[pose->rig->node_count + influence->bone];
        for (size_t axis = 0; axis < 3; axis++) {
            sum.axes[axis] = vec3_madd(sum.axes[axis], bone->axes[axis], (double)influence->weight);
        }
        sum.translation = vec3_madd(sum.translation, bone->translation, (double)influence->weight);
    }
    return sum;
}

/* Of the position for 0, and of the normal for 1. */
static vec3 shaped(const bake_pose *pose, const bake_rig_part *part, size_t vertex, size_t which) {
    const bake_mesh *rest = &pose->rig->rest;
    const double *weights = pose->values + pose->rig->nodes[part->node].first_weight;
    vec3 sum =
        vec3_load((which ? rest->normals : rest->positions) + 3 * (part->first_vertex + vertex));
    for (size_t s = 0; s < part->shape_count; s++) {
        if (weights[s] != 0) {
            sum = vec3_madd(sum, vec3_load(part->shapes[s * part->vertex_count + vertex][which]),
                            weights[s]);
        }
    }
    return sum;
}

static void pose_part(const bake_mesh *mesh, const bake_pose *pose, const bake_rig_part *part) {
    const bake_mesh *rest = &pose->rig->rest;
    bake_affine m = bake_pose_matrix(pose, part, 0);
    const bool mirrors = bake_affine_mirrors(&m);
    for (size_t v = 0, to = part->first_vertex; v < part->vertex_count; v++, to++) {
        m = part->influence_count ? bake_pose_matrix(pose, part, v) : m;
        vec3_store(
            mesh->positions + 3 * to,
            vec3_sub(bake_affine_place(&m, shaped(pose, part, v, 0)), bake_mesh_origin(mesh)));
        if (rest->normals) {
            vec3_store(mesh->normals + 3 * to, bake_affine_normal(&m, shaped(pose, part, v, 1)));
        }
        if (rest->tangents) {
            vec3_store(mesh->tangents + 4 * to,
                       vec3_unit(bake_affine_turn(&m, vec3_load(rest->tangents + 4 * to))));
            mesh->tangents[4 * to + 3] = rest->tangents[4 * to + 3] * (mirrors ? -1.0F : 1.0F);
        }
    }
    for (size_t i = 0; i < 3 * (size_t)part->triangle_count; i++) {
        const size_t first = 3 * (size_t)part->first_triangle + i - i % 3;
        mesh->indices[first + i % 3] = rest->indices[first + (mirrors ? 3 - i % 3 : i) % 3];
    }
}

void bake_pose_mesh(const bake_mesh *mesh, const bake_pose *pose) {
    for (size_t i = 0; i < pose->rig->part_count; i++) {
        pose_part(mesh, pose, &pose->rig->parts[i]);
    }
}

bake_bounds bake_pose_bounds(const bake_pose *pose) {
    bake_bounds bounds = bake_bounds_empty();
    for (size_t i = 0; i < pose->rig->part_count; i++) {
        const bake_rig_part *part = &pose->rig->parts[i];
        bake_affine m = bake_pose_matrix(pose, part, 0);
        for (size_t v = 0; v < part->vertex_count; v++) {
            m = part->influence_count ? bake_pose_matrix(pose, part, v) : m;
            bake_bounds_add(&bounds, bake_affine_place(&m, shaped(pose, part, v, 0)));
        }
    }
    return bounds;
}
