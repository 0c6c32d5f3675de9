/* Reading what is baked: a model, with its selected parts and their normals, or a terrain. */
#include "core/normals.h"
#include "jobs/ao/work.h"

#include <bake/height.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool ao_depend_on(ao_work *work, const bake_bytes *paths) {
    bake_bytes_add(&work->merge_inputs, paths->data, paths->size);
    return bake_bytes_check(&work->merge_inputs, &work->job->err) &&
           bake_job_depend_on_all(work->job, paths);
}

bool ao_read_model_for(ao_work *work, bake_model *model, const char *path,
                       const bake_model_use *use) {
    bake_job *job = work->job;
    if (!bake_model_read_for(model, path, job->files, &job->run, use, &job->err)) {
        return false;
    }
    if (model->skipped_count) {
        bake_job_warn(job, path, "left out %" PRIu64 " points and lines", model->skipped_count);
    }
    return use->only_casts_shade ? bake_job_depend_on_all(job, &model->opened_files)
                                 : ao_depend_on(work, &model->opened_files);
}

bool ao_read_model(ao_work *work, bake_model *model, const char *path, uint32_t uv_set) {
    return ao_read_model_for(work, model, path, &(bake_model_use){uv_set});
}

bool ao_shade(const ao_work *work, bake_mesh *shaded, const bake_mesh *mesh) {
    return bake_mesh_with_normals_on(&work->job->run, shaded, mesh,
                                     (float)(work->args.crease_degrees * BAKE_PI / 180),
                                     &work->job->err) ||
           BAKE_FAIL_IN(&work->job->err, work->args.input);
}

static bool select_parts(ao_work *work) {
    const ao_args *a = &work->args;
    const bake_model *model = &work->model;
    bake_error *err = &work->job->err;
    work->is_selected = bake_alloc(model->part_count, sizeof *work->is_selected, err);
    if (!work->is_selected ||
        !bake_model_check_names(model, a->selection.items, a->selection.count, err)) {
        return false;
    }
    size_t counts[2] = {0};
    uint32_t uv_set_count = 0;
    for (size_t i = 0; i < model->part_count; i++) {
        const bake_part *part = &model->parts[i];
        work->is_selected[i] =
            bake_part_is_selected(model, part, a->selection.items, a->selection.count);
        if (work->is_selected[i]) {
            uv_set_count = BAKE_MAX(uv_set_count, part->uv_set_count);
            counts[part->has_uvs] += part->triangle_count;
        }
    }
    if (a->uv_set >= BAKE_MAX(uv_set_count, 1)) {
        return BAKE_FAIL(err, UNSUPPORTED, "no UV set %u; it has %u, and --uv-set counts from 0",
                         a->uv_set, uv_set_count);
    }
    if (a->size.width && counts[0] && counts[1]) {
        bake_job_warn(work->job, a->input,
                      "%zu triangles have no UVs; they cast shade but are not in the map",
                      counts[0]);
    }
    return !a->size.width || counts[1] ||
           BAKE_FAIL(err, UNSUPPORTED, "no UVs; omit --size to bake per vertex");
}

static bool read_terrain(ao_work *work) {
    const ao_args *a = &work->args;
    bake_job *job = work->job;
    const bake_image *image = &work->heights.values;
    bool is_coloured = false;
    bake_bytes_add(&work->merge_inputs, a->input, strlen(a->input) + 1);
    if (!bake_bytes_check(&work->merge_inputs, &job->err) || !bake_job_depend_on(job, a->input) ||
        !bake_heights_read(&work->heights, &is_coloured, a->input, job->files,
                           &(bake_heights_source){a->channel, a->raw_size.width, a->raw_size.height,
                                                  a->big_endian},
                           &job->err)) {
        return false;
    }
    if (is_coloured) {
        bake_job_warn(job, a->input, "it is in colour, and red is used; --channel chooses");
    }
    work->terrain =
        (bake_terrain){image, isnan(a->height_scale) ? (double)bake_surround_defaults().height_scale
                                                     : a->height_scale};
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        if (fabs((double)image->texels[i] * work->terrain.scale) > BAKE_MAX_COORDINATE) {
            return BAKE_FAIL(&job->err, OVER_LIMIT,
                             "%s: the height at %zu,%zu is %g, which is out of range", a->input,
                             i % image->width, i / image->width, (double)image->texels[i]);
        }
    }
    return BAKE_MIN(image->width, image->height) >= 2 ||
           BAKE_FAIL(&job->err, UNSUPPORTED, "%s: a terrain needs at least 2x2 heights", a->input);
}

bool ao_read_input(ao_work *work) {
    const ao_args *a = &work->args;
    if (ao_is_terrain(work)) {
        return read_terrain(work);
    }
    /* A cage has a triangle for each of the whole model's, so with one no part is an instance. */
    const bake_model_use use = {a->uv_set, a->selection.items,
                                a->high_cage ? 0 : a->selection.count,
                                .is_animated = a->animations.count > 0,
                                .becomes_gltf = work->plan.product == BAKE_PRODUCT_GLTF};
    bake_model *model = &work->model;
    if (!ao_read_model_for(work, model, a->input, &use)) {
        return false;
    }
    if (!select_parts(work)) {
        return BAKE_FAIL_IN(&work->job->err, a->input);
    }
    if (a->high || ao_wants_layer(work, BAKE_LAYER_THICKNESS)) {
        const bake_bounds box =
            bake_bounds_with_instances(bake_mesh_bounds(&model->mesh), &model->instances);
        work->diagonal = vec3_length(vec3_sub(box.high, box.low));
    }
    return ao_shade(work, &work->shaded, &model->mesh);
}

bool *ao_triangles_of(const ao_work *work, const bool *parts) {
    bool *keep = bake_alloc(work->shaded.triangle_count, sizeof *keep, &work->job->err);
    for (size_t i = 0; keep && i < work->model.part_count; i++) {
        memset(keep + work->model.parts[i].first_triangle, parts[i],
               work->model.parts[i].triangle_count);
    }
    return keep;
}
