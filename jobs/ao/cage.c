/* Baking a .cage. Each control vertex is baked at its own place on the limit surface, in each
 * frame, so that a runtime can subdivide the occlusion along with the positions. */
#include "cage/surface.h"
#include "formats/baked/cage_file.h"
#include "jobs/ao/work.h"

#include <stdlib.h>
#include <string.h>

/* The limit surface that casts shade is cut into at most about this many faces. */
#define FACE_COUNT 5e5

/* Copies the surface's triangles but for those of the cage's holes. Each quad is two triangles. */
static bool drop_holes(bake_mesh *solid, const bake_mesh *target, const bake_surface *s,
                       const bake_cage *cage, bake_error *err) {
    bool *keep = bake_alloc(target->triangle_count, sizeof *keep, err);
    for (size_t f = 0; keep && f < cage->shape.face_count; f++) {
        memset(keep + 2 * (size_t)s->first_faces[f], !bake_is_hole(cage, f),
               2 * (size_t)(s->first_faces[f + 1] - s->first_faces[f]));
    }
    const bool ok =
        keep && bake_mesh_subset(solid, target, keep, err) &&
        (solid->triangle_count > 0 || BAKE_FAIL(err, UNSUPPORTED, "every face is a hole"));
    free(keep);
    return ok;
}

/* The mesh that is baked has the cage's vertices first; the one that casts shade lacks the holes.
 */
static bool bake_frame(bake_occlusion_sample *samples, ao_work *work, uint32_t frame) {
    const bake_cage *cage = work->cage.cage;
    bake_error *err = &work->job->err;
    const ao_vertex_plan plan = {cage->shape.vertex_count, .steady = cage->frame_count > 1};
    bake_surface surface;
    bake_mesh solid = {0};
    ao_vertices baked = {0};
    bake_mesh_free(&work->shaded);
    bool ok = (bake_cage_exact_surface(&surface, cage, frame, bake_cage_level_for(cage, FACE_COUNT),
                                       &work->job->run, err) &&
               bake_surface_mesh(&work->shaded, NULL, &surface, false, err) &&
               drop_holes(&solid, &work->shaded, &surface, cage, err) &&
               (!work->scene || bake_scene_refit(work->scene, &solid, err))) ||
              BAKE_FAIL_IN(err, work->args.input);
    bake_surface_free(&surface);
    ok = ok && (frame > 0 || ao_build_scene(work, &solid, plan.steady));
    bake_mesh_free(&solid);
    ok = ok && ao_bake_vertices(&baked, work, &work->shaded, plan);
    if (ok) {
        memcpy(samples, baked.samples, plan.count * sizeof *samples);
    }
    ao_vertices_free(&baked);
    return ok;
}

bool ao_write_cage(ao_work *work) {
    bake_job *job = work->job;
    const char *path = work->args.paths[BAKE_MAP_AO];
    if (!ao_add_output(work, path) ||
        !bake_cage_read(&work->cage, work->args.input, job->files, &(bake_cage_rules){0},
                        &job->err) ||
        !ao_depend_on(work, &work->cage.polygons.opened_files)) {
        return false;
    }
    bake_job_enter(job, BAKE_COMPUTING);
    bake_cage *cage = work->cage.cage;
    const size_t count = cage->shape.vertex_count;
    bake_occlusion_sample *first = bake_alloc(count, sizeof *first, &job->err);
    bake_occlusion_sample *later =
        bake_alloc(cage->frame_count - 1, count * sizeof *later, &job->err);
    bake_cage_release(cage, cage->occlusion);
    bake_cage_release(cage, cage->later_occlusion);
    cage->occlusion = cage->later_occlusion = NULL;
    work->passes_left = cage->frame_count;
    bool ok = first && later;
    for (uint32_t frame = 0; ok && frame < cage->frame_count; frame++) {
        ok = bake_frame(frame ? later + (frame - 1) * count : first, work, frame);
    }
    cage->occlusion = first;
    cage->later_occlusion = later;
    bake_job_enter(job, BAKE_WRITING);
    const bake_label parameters = ao_label(work, BAKE_KIND_CAGE);
    bake_label label = bake_label_of(BAKE_KIND_CAGE);
    bake_label_copy(&label, &work->cage.label, "border uv-linear crease-angle level limit fps");
    bake_label_copy(&label, &parameters,
                    "rays distance falloff ground-height two-sided ignore-back-faces");
    return ok && (!bake_share_finishes(work->share) ||
                  bake_cage_encode(bake_job_output(job, path), cage, &label, &job->err));
}
