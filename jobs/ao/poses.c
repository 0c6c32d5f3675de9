#include "jobs/ao/poses.h"

#include <stdlib.h>

bool ao_moves(const ao_work *work) {
    bool moves = work->args.animations.count > 0;
    for (size_t i = 0; i < work->model.rig.part_count; i++) {
        moves = moves || work->model.rig.parts[i].shape_count > 0;
    }
    return moves;
}

void ao_sample_add(bake_occlusion_sample *sum, const bake_occlusion_sample *sample, float share) {
    sum->ao += share * sample->ao;
    sum->aperture_radians += share * sample->aperture_radians;
    for (size_t axis = 0; axis < 3; axis++) {
        sum->bent_normal[axis] += share * sample->bent_normal[axis];
    }
}

/* Carries the results from the baked mesh back to the model's vertices. A vertex that a crease has
 * split gets the mean of its sides, and the last side's visibility. */
static bool gather_back(const ao_vertices *out, const ao_work *work, const ao_vertices *baked,
                        const bake_mesh *target, const bool *keep) {
    const bake_mesh *mesh = &work->model.mesh;
    uint32_t *sides = bake_alloc(mesh->vertex_count, sizeof *sides, &work->job->err);
    bool *is_taken = bake_alloc(target->vertex_count, sizeof *is_taken, &work->job->err);
    const bool ok = sides && is_taken;
    for (size_t c = 0, own = 0; ok && c < 3 * (size_t)mesh->triangle_count; own += keep[c++ / 3]) {
        if (keep[c / 3] && !is_taken[target->indices[own]]) {
            const size_t from = target->indices[own];
            const size_t to = mesh->indices[c];
            bake_occlusion_sample step = baked->samples[from];
            ao_sample_add(&step, &out->samples[to], -1);
            ao_sample_add(&out->samples[to], &step, 1 / (float)++sides[to]);
            if (out->visibilities && baked->visibilities) {
                out->visibilities[to] = baked->visibilities[from];
            }
            is_taken[from] = true;
        }
    }
    for (size_t v = 0; ok && v < mesh->vertex_count; v++) {
        if (!sides[v]) {
            out->samples[v] = (bake_occlusion_sample){1, .aperture_radians = (float)(BAKE_PI / 2)};
            vec3_store(out->samples[v].bent_normal, bake_mesh_normal(mesh, v));
        }
    }
    free(sides);
    free(is_taken);
    return ok;
}

static void turn_back(const ao_vertices *out, const bake_pose *pose, const bake_rig_part *part) {
    for (size_t v = 0, at = part->first_vertex; v < part->vertex_count; v++, at++) {
        const bake_affine m = bake_pose_matrix(pose, part, v);
        float *bent = out->samples[at].bent_normal;
        vec3_store(bent,
                   bake_affine_normal_back(&m, vec3_unit_or(vec3_load(bent), (vec3){0, 1, 0})));
        if (out->visibilities) {
            out->visibilities[at] = bake_visibility_turned(&out->visibilities[at], &m, true);
        }
    }
}

bool ao_bake_pose(ao_vertices *out, ao_work *work, const bake_pose *pose, const bool *parts,
                  bool with_visibility) {
    bake_error *err = &work->job->err;
    const bake_mesh *mesh = &work->model.mesh;
    const bool moves = ao_moves(work);
    bake_mesh shaded = {0};
    bake_mesh target = {0};
    ao_vertices baked = {0};
    bool *keep = ao_triangles_of(work, parts);
    *out = (ao_vertices){bake_alloc(mesh->vertex_count, sizeof *out->samples, err)};
    bake_pose_mesh(mesh, pose);
    bool ok = keep && out->samples &&
              (!moves || !work->scene || bake_scene_refit(work->scene, mesh, err) ||
               BAKE_FAIL_IN(err, work->args.input)) &&
              ao_shade(work, &shaded, mesh) && bake_mesh_subset(&target, &shaded, keep, err);
    bake_mesh_free(&shaded);
    ok = ok && ao_bake_vertices(&baked, work, &target,
                                (ao_vertex_plan){target.vertex_count, moves, with_visibility});
    if (ok && baked.visibilities) {
        out->visibilities = bake_alloc(mesh->vertex_count, sizeof *out->visibilities, err);
        ok = out->visibilities != NULL;
    }
    ok = ok && gather_back(out, work, &baked, &target, keep);
    for (size_t i = 0; ok && i < pose->rig->part_count; i++) {
        if (parts[i]) {
            turn_back(out, pose, &pose->rig->parts[i]);
        }
    }
    ao_vertices_free(&baked);
    bake_mesh_free(&target);
    free(keep);
    return ok;
}
