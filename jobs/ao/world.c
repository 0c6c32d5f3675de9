/* Reading what is baked and what casts shade on it, and building the scenes that rays are traced
 * in. */
#include "core/normals.h"
#include "formats/mesh/looks.h"
#include "jobs/ao/work.h"

#include <bake/height.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Building a scene counts for this much of the progress that is left. */
#define SCENE_PROGRESS 0.03

bool ao_read_model(const ao_work *work, bake_model *model, const char *path, uint32_t uv_set) {
    bake_job *job = work->job;
    if (!bake_model_read(model, path, job->files, &job->run, uv_set, &job->err) ||
        !bake_job_depend_on_all(job, &model->opened_files)) {
        return false;
    }
    if (model->skipped_count) {
        bake_job_warn(job, path, "left out %" PRIu64 " points and lines", model->skipped_count);
    }
    return true;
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
    if (!bake_job_depend_on(job, a->input) ||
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
    return ao_read_model(work, &work->model, a->input, a->uv_set) &&
           (select_parts(work) || BAKE_FAIL_IN(&work->job->err, a->input)) &&
           ao_shade(work, &work->shaded, &work->model.mesh);
}

bool *ao_triangles_of(const ao_work *work, const bool *parts) {
    bool *keep = bake_alloc(work->shaded.triangle_count, sizeof *keep, &work->job->err);
    for (size_t i = 0; keep && i < work->model.part_count; i++) {
        memset(keep + work->model.parts[i].first_triangle, parts[i],
               work->model.parts[i].triangle_count);
    }
    return keep;
}

/* A model's opacity masks lie on its first UV set. If it was read with another, it is read again,
 * unless it is a glTF, whose document has every set. */
static bool find_cutouts(const ao_work *work, bake_cutouts *cutouts, bake_model *model,
                         const char *path) {
    bake_job *job = work->job;
    if (work->args.opaque || !bake_model_has_holes(model)) {
        return true;
    }
    bake_model again = {0};
    bake_error warning = {{0}};
    const bool is_read_again = model == &work->model && work->args.uv_set && !model->gltf.json;
    model = is_read_again ? &again : model;
    const bool ok =
        (!is_read_again || bake_model_read(&again, path, job->files, &job->run, 0, &job->err)) &&
        (bake_model_cutouts(cutouts, model, &warning, &job->err) ||
         BAKE_FAIL_IN(&job->err, path)) &&
        bake_job_depend_on_all(job, &model->opened_files);
    if (warning.message[0]) {
        bake_job_warn(job, path, "a material with holes is taken to be solid: %s", warning.message);
    }
    bake_model_free(&again);
    return ok;
}

static bool read_occluders(const ao_work *work, bake_mesh *meshes, bake_cutouts *cutouts) {
    bool ok = true;
    for (size_t i = 0; ok && i < work->args.occluders.count; i++) {
        const char *path = work->args.occluders.items[i];
        bake_model occluder;
        ok = ao_read_model(work, &occluder, path, 0) &&
             find_cutouts(work, &cutouts[i], &occluder, path);
        meshes[i] = occluder.mesh;
        occluder.mesh = (bake_mesh){0};
        bake_model_free(&occluder);
    }
    return ok;
}

/* Thickness and the search for the high mesh each have a scene of one mesh. */
static bool build_side_scenes(ao_work *work, const bake_scene_contents *whole) {
    const ao_args *a = &work->args;
    bake_job *job = work->job;
    bake_scene_options options = bake_scene_defaults();
    options.run = job->run;
    if (ao_wants_layer(work, BAKE_LAYER_THICKNESS)) {
        const bake_scene_contents alone = {whole->meshes, 1, .lends_first = whole->lends_first};
        bake_job_begin_pass(job, SCENE_PROGRESS);
        if (!bake_scene_build(&work->inside, &alone, &options, &job->err)) {
            return false;
        }
    }
    if (!a->high || a->high_cage) {
        return true;
    }
    options.ignore_back_faces = true;
    bake_job_begin_pass(job, SCENE_PROGRESS / 10);
    return bake_scene_create(&work->high.low_fronts, &work->shaded, 1, &options, &job->err);
}

static bool build_main_scene(ao_work *work, const bake_scene_contents *contents) {
    bake_job *job = work->job;
    bake_scene_options options = bake_scene_defaults();
    options.run = job->run;
    options.ground_height = work->args.ground_height;
    options.ignore_back_faces = work->args.ignore_back_faces;
    bake_job_begin_pass(job, SCENE_PROGRESS);
    return bake_scene_build(&work->scene, contents, &options, &job->err) ||
           BAKE_FAIL_IN(&job->err, work->args.input);
}

bool ao_build_scene(ao_work *work, bake_mesh *first, bool moves) {
    ao_args *a = &work->args;
    bake_job *job = work->job;
    if (first && a->ground && isinf(a->ground_height)) {
        a->ground_height = bake_mesh_bounds(first).low.y;
    }
    if (!bake_share_traces(work->share)) {
        return true;
    }
    const size_t count = a->occluders.count + 1;
    bake_mesh *meshes = bake_alloc(count, sizeof *meshes, &job->err);
    work->cutouts = bake_alloc(count, sizeof *work->cutouts, &job->err);
    bool ok = meshes && work->cutouts &&
              find_cutouts(work, work->cutouts, a->high ? &work->high.model : &work->model,
                           a->high ? a->high : a->input) &&
              read_occluders(work, meshes + 1, work->cutouts + 1);
    bake_job_enter(job, BAKE_COMPUTING);
    /* Maps need only the meshes with normals, and keep those unchanged to the end. */
    const bool lends = first && ao_writes_images(work);
    if (lends) {
        bake_mesh_free(&work->model.mesh);
        bake_mesh_free(&work->high.model.mesh);
        ok = ok && bake_scene_pad_mesh(first, &job->err);
    }
    if (ok && first) {
        meshes[0] = *first;
    }
    const bake_scene_contents contents = {
        meshes, (uint32_t)count, work->cutouts, first ? NULL : &work->terrain, moves, lends};
    ok = ok && build_side_scenes(work, &contents) && build_main_scene(work, &contents);
    for (size_t i = 1; meshes && i < count; i++) {
        bake_mesh_free(&meshes[i]);
    }
    free(meshes);
    return ok;
}
