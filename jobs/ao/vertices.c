/* One pass of rays over a mesh's vertices, and writing the PLY that holds such a bake. */
#include "occlusion/vertices.h"

#include "formats/mesh/ply.h"
#include "jobs/ao/work.h"

#include <stdlib.h>

bool ao_bake_vertices(ao_vertices *out, ao_work *work, const bake_mesh *mesh, ao_vertex_plan plan) {
    const ao_args *a = &work->args;
    bake_error *err = &work->job->err;
    const bake_occlusion_options options = ao_options(work, false);
    const bool sees = plan.with_visibility && (a->apertures || a->harmonics);
    *out = (ao_vertices){bake_alloc(plan.count, sizeof *out->samples, err),
                         sees ? bake_alloc(plan.count, sizeof *out->visibilities, err) : NULL};
    const bake_vertex_plan own = {plan.count, plan.steady, out->visibilities, a->apertures,
                                  work->share};
    bake_occlusion_stats stats[2] = {{0}};
    if (!out->samples || (sees && !out->visibilities)) {
        return BAKE_FAIL_IN(err, a->input);
    }
    /* --fit replaces the samples, so the plain pass is then needed only for the visibilities. */
    const bool is_plain = !a->fit || sees;
    work->passes_left = BAKE_MAX(work->passes_left, 1) + (is_plain && a->fit);
    bool ok = true;
    if (is_plain) {
        ao_begin_pass(work);
        ok = bake_planned_vertices(out->samples, &stats[0], &own, mesh, work->scene, &options, err);
    }
    if (ok && a->fit) {
        ao_begin_pass(work);
        ok = bake_fitted_vertices(out->samples, &stats[1], work->share, mesh, work->scene, &options,
                                  err);
    }
    ao_count(work, &stats[0]);
    ao_count(work, &stats[1]);
    return ok || BAKE_FAIL_IN(err, a->input);
}

void ao_vertices_free(ao_vertices *vertices) {
    free(vertices->samples);
    free(vertices->visibilities);
    *vertices = (ao_vertices){0};
}

static bool keep_selected(ao_work *work) {
    bool is_whole = true;
    for (size_t i = 0; i < work->model.part_count; i++) {
        is_whole = is_whole && work->is_selected[i];
    }
    const bake_list *names = &work->args.selection;
    return is_whole || bake_model_keep_selected(&work->shaded, &work->model, names->items,
                                                names->count, &work->job->err);
}

bool ao_write_ply(ao_work *work) {
    const ao_args *a = &work->args;
    bake_job *job = work->job;
    ao_vertices baked = {0};
    bool ok = ao_add_output(work, a->paths[BAKE_MAP_AO]) && ao_read_input(work) &&
              ao_build_scene(work, &work->model.mesh, false) && keep_selected(work);
    bake_mesh_free(&work->model.mesh);
    ok = ok &&
         ao_bake_vertices(&baked, work, &work->shaded,
                          (ao_vertex_plan){work->shaded.vertex_count, .with_visibility = true});
    bake_job_enter(job, BAKE_WRITING);
    const bake_label label = ao_label(work, BAKE_KIND_VERTEX_OCCLUSION);
    ok = ok && (!bake_share_finishes(work->share) ||
                bake_ply_encode(bake_job_output(job, a->paths[BAKE_MAP_AO]), &work->shaded,
                                &(bake_ply_values){baked.samples, baked.visibilities, a->apertures,
                                                   a->harmonics},
                                &label, &job->err));
    ao_vertices_free(&baked);
    return ok;
}
