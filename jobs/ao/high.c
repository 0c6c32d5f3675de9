/* Reading the detailed mesh that a coarse one takes its maps from, and the cage between them. */
#include "core/normals.h"
#include "jobs/ao/name_groups.h"
#include "jobs/ao/work.h"

#include <stdlib.h>

/* The default distance of the search, as a part of the low mesh's diagonal. */
#define USUAL_DISTANCE 0.05

static bool match_names(ao_work *work) {
    ao_high *h = &work->high;
    if (!ao_group_by_names(&h->low_groups, &h->high_groups, &work->model, &h->model,
                           &work->job->err)) {
        return false;
    }
    size_t matched = 0;
    for (size_t i = 0; i < work->model.part_count; i++) {
        const bake_part *part = &work->model.parts[i];
        matched += !part->shared && h->low_groups[part->first_triangle] > 0;
    }
    bake_job_count(work->job, "matched_parts", matched);
    return true;
}

/* A cage is the low mesh with its vertices pushed out to where the search is to start. */
static bool read_cage(ao_work *work) {
    const bake_mesh *low = &work->shaded;
    const char *path = work->args.high_cage;
    ao_high *h = &work->high;
    bake_model cage;
    bool ok =
        ao_read_model(work, &cage, path, 0) &&
        (cage.mesh.triangle_count == low->triangle_count ||
         BAKE_FAIL(&work->job->err, UNSUPPORTED,
                   "%s: a cage is the low mesh pushed out, but it has %u triangles and not %u",
                   path, cage.mesh.triangle_count, low->triangle_count));
    h->cage = ok ? bake_alloc(low->triangle_count, sizeof(float[9]), &work->job->err) : NULL;
    const vec3 shift = vec3_sub(bake_mesh_origin(&cage.mesh), bake_mesh_origin(low));
    for (size_t c = 0; h->cage && c < 3 * (size_t)low->triangle_count; c++) {
        const vec3 out =
            vec3_add(shift, vec3_sub(bake_mesh_position(&cage.mesh, cage.mesh.indices[c]),
                                     bake_mesh_position(low, low->indices[c])));
        vec3_store(h->cage + 3 * c, out);
        h->reach = fmax(h->reach, vec3_length(out));
    }
    bake_model_free(&cage);
    return h->cage != NULL;
}

/* The high mesh is big, so it is taken from its model and given normals in place; unless the
 * model's cut-outs are still to be found on it. Nothing else reads its UVs or tangents. */
static bool shade_high(ao_work *work) {
    ao_high *h = &work->high;
    bake_job *job = work->job;
    if (!bake_model_has_holes(&h->model)) {
        h->shaded = h->model.mesh;
        h->model.mesh = (bake_mesh){0};
    } else if (!bake_mesh_copy(&h->shaded, &h->model.mesh, &job->err)) {
        return BAKE_FAIL_IN(&job->err, work->args.high);
    }
    free(h->shaded.uvs);
    free(h->shaded.tangents);
    h->shaded.uvs = h->shaded.tangents = NULL;
    const float crease_radians = (float)(work->args.crease_degrees * BAKE_PI / 180);
    return bake_mesh_add_normals(&h->shaded, crease_radians, &job->run, &job->err) ||
           BAKE_FAIL_IN(&job->err, work->args.high);
}

bool ao_read_high(ao_work *work) {
    ao_args *a = &work->args;
    ao_high *h = &work->high;
    if (!ao_read_model(work, &h->model, a->high, 0) || !match_names(work) || !shade_high(work) ||
        (a->high_cage && !read_cage(work))) {
        return false;
    }
    const double usual = fmax(USUAL_DISTANCE * work->diagonal, h->reach);
    a->high_distance = a->high_distance > 0 ? a->high_distance : usual;
    h->reach = fmax(h->reach, a->high_distance);
    return true;
}
