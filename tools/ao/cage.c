/* A cage: each control vertex is baked at its own place on the limit surface, in each frame. */
#include "cage/surface.h"
#include "formats/baked/cage_file.h"
#include "tools/ao/job.h"

#include <stdlib.h>
#include <string.h>

/* The limit surface is cut into up to about so many faces. */
#define FACE_COUNT 5e5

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
static bool bake_frame(bake_occlusion_sample *samples, ao_job *job, uint32_t frame) {
    const bake_cage *cage = job->cage.cage;
    bake_error *err = &job->tool->err;
    const ao_vertex_plan plan = {cage->shape.vertex_count, .steady = cage->frame_count > 1};
    bake_surface surface;
    bake_mesh solid = {0};
    ao_vertices baked = {0};
    bake_mesh_free(&job->shaded);
    bool ok = (bake_cage_exact_surface(&surface, cage, frame, bake_cage_level_for(cage, FACE_COUNT),
                                       &job->tool->run, err) &&
               bake_surface_mesh(&job->shaded, NULL, &surface, false, err) &&
               drop_holes(&solid, &job->shaded, &surface, cage, err) &&
               (!job->scene || bake_scene_refit(job->scene, &solid, err))) ||
              BAKE_FAIL_IN(err, job->args.input);
    bake_surface_free(&surface);
    ok = ok && (frame > 0 || ao_build_scene(job, &solid, plan.steady));
    bake_mesh_free(&solid);
    ok = ok && ao_bake_vertices(&baked, job, &job->shaded, plan);
    if (ok) {
        memcpy(samples, baked.samples, plan.count * sizeof *samples);
    }
    ao_vertices_free(&baked);
    return ok;
}

bool ao_write_cage(ao_job *job) {
    cli_tool *tool = job->tool;
    const char *path = job->args.paths[AO_OUTPUT];
    if (!ao_add_output(job, path) ||
        !bake_cage_read(&job->cage, job->args.input, tool->files, &(bake_cage_rules){0},
                        &tool->err) ||
        !cli_add_inputs(tool, &job->cage.polygons.opened_files)) {
        return false;
    }
    cli_enter(tool, CLI_COMPUTE);
    bake_cage *cage = job->cage.cage;
    const size_t count = cage->shape.vertex_count;
    bake_occlusion_sample *first = bake_alloc(count, sizeof *first, &tool->err);
    bake_occlusion_sample *later =
        bake_alloc(cage->frame_count - 1, count * sizeof *later, &tool->err);
    bake_cage_release(cage, cage->occlusion);
    bake_cage_release(cage, cage->later_occlusion);
    cage->occlusion = cage->later_occlusion = NULL;
    bool ok = first && later;
    for (uint32_t frame = 0; ok && frame < cage->frame_count; frame++) {
        ok = bake_frame(frame ? later + (frame - 1) * count : first, job, frame);
    }
    cage->occlusion = first;
    cage->later_occlusion = later;
    cli_enter(tool, CLI_WRITE);
    const bake_label parameters = ao_label(job, BAKE_KIND_CAGE);
    bake_label label = bake_label_of(BAKE_KIND_CAGE);
    bake_label_copy(&label, &job->cage.label, "border uv-linear crease-angle level limit fps");
    bake_label_copy(&label, &parameters,
                    "rays distance falloff ground-height two-sided ignore-back-faces");
    return ok && (!bake_share_finishes(job->share) ||
                  bake_cage_encode(cli_output_bytes(tool, path), cage, &label, &tool->err));
}
