/* Bakes per vertex, and the PLY that holds one. */
#include "occlusion/vertices.h"

#include "formats/mesh/ply.h"
#include "tools/ao/job.h"

#include <stdlib.h>

bool ao_bake_vertices(ao_vertices *out, ao_job *job, const bake_mesh *mesh, ao_vertex_plan plan) {
    const ao_args *a = &job->args;
    bake_error *err = &job->tool->err;
    const bake_occlusion_options options = ao_options(job, false);
    const bool sees = plan.with_visibility && (a->apertures || a->harmonics);
    *out = (ao_vertices){bake_alloc(plan.count, sizeof *out->samples, err),
                         sees ? bake_alloc(plan.count, sizeof *out->visibilities, err) : NULL};
    const bake_vertex_plan own = {plan.count, plan.steady, out->visibilities, a->apertures,
                                  job->share};
    bake_occlusion_stats stats[2] = {{0}};
    const bool ok = out->samples && (out->visibilities || !sees) &&
                    ((a->fit && !sees) || bake_planned_vertices(out->samples, &stats[0], &own, mesh,
                                                                job->scene, &options, err)) &&
                    (!a->fit || bake_fitted_vertices(out->samples, &stats[1], job->share, mesh,
                                                     job->scene, &options, err));
    ao_count(job, &stats[0]);
    ao_count(job, &stats[1]);
    return ok || BAKE_FAIL_IN(err, a->input);
}

void ao_vertices_free(ao_vertices *vertices) {
    free(vertices->samples);
    free(vertices->visibilities);
    *vertices = (ao_vertices){0};
}

static bool keep_selected(ao_job *job) {
    bool is_whole = true;
    for (size_t i = 0; i < job->model.part_count; i++) {
        is_whole = is_whole && job->is_selected[i];
    }
    const bake_list *names = &job->args.selection;
    return is_whole || bake_model_keep_selected(&job->shaded, &job->model, names->items,
                                                names->count, &job->tool->err);
}

bool ao_write_ply(ao_job *job) {
    const ao_args *a = &job->args;
    cli_tool *tool = job->tool;
    ao_vertices baked = {0};
    bool ok = ao_add_output(job, a->paths[AO_OUTPUT]) && ao_read_input(job) &&
              ao_build_scene(job, &job->model.mesh, false) && keep_selected(job);
    bake_mesh_free(&job->model.mesh);
    ok =
        ok && ao_bake_vertices(&baked, job, &job->shaded,
                               (ao_vertex_plan){job->shaded.vertex_count, .with_visibility = true});
    cli_enter(tool, CLI_WRITE);
    const bake_label label = ao_label(job, BAKE_KIND_VERTEX_OCCLUSION);
    ok = ok && (!bake_share_finishes(job->share) ||
                bake_ply_encode(cli_output_bytes(tool, a->paths[AO_OUTPUT]), &job->shaded,
                                &(bake_ply_values){baked.samples, baked.visibilities, a->apertures,
                                                   a->harmonics},
                                &label, &tool->err));
    ao_vertices_free(&baked);
    return ok;
}
