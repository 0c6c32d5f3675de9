/* Reading what only casts shade, which is the occluders and the masks of cut-outs, and building the
 * scenes that rays are traced in. A merge traces nothing, so it reads none of that. */
#include "formats/mesh/looks.h"
#include "jobs/ao/work.h"

#include <stdlib.h>

/* Building a scene counts for this much of the progress that is left. */
#define SCENE_PROGRESS 0.03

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
    bake_model_use use = model->use;
    use.uv_set = 0;
    model = is_read_again ? &again : model;
    bool ok =
        !is_read_again || bake_model_read_for(&again, path, job->files, &job->run, &use, &job->err);
    const size_t opened_size = model->opened_files.size;
    ok = ok &&
         (bake_model_cutouts(cutouts, model, &warning, &job->err) ||
          BAKE_FAIL_IN(&job->err, path)) &&
         bake_job_depend_on_all(job, &model->opened_files);
    /* The masks do not stay among the model's own files, which a merge needs. */
    bake_bytes_cut(&model->opened_files, opened_size);
    if (warning.message[0]) {
        bake_job_warn(job, path, "a material with holes is taken to be solid: %s", warning.message);
    }
    bake_model_free(&again);
    return ok;
}

/* Fills the items of `meshes`, `instances` and work->cutouts that come after the first. */
static bool read_occluders(ao_work *work, bake_mesh *meshes, bake_instances *instances) {
    const bake_model_use use = {.selects_none = true, .only_casts_shade = true};
    bool ok = true;
    for (size_t i = 1; ok && i <= work->args.occluders.count; i++) {
        const char *path = work->args.occluders.items[i - 1];
        bake_model occluder;
        ok = ao_read_model_for(work, &occluder, path, &use) &&
             find_cutouts(work, &work->cutouts[i], &occluder, path);
        meshes[i] = occluder.mesh;
        instances[i] = occluder.instances;
        occluder.mesh = (bake_mesh){0};
        occluder.instances = (bake_instances){0};
        bake_model_free(&occluder);
    }
    return ok;
}

/* Thickness and the search for the high mesh each have a scene of one model. */
static bool build_side_scenes(ao_work *work, const bake_scene_contents *whole) {
    const ao_args *a = &work->args;
    bake_job *job = work->job;
    bake_scene_options options = bake_scene_defaults();
    options.run = job->run;
    if (ao_wants_layer(work, BAKE_LAYER_THICKNESS)) {
        const bake_scene_contents alone = {whole->meshes, 1, .lends_first = whole->lends_first,
                                           .instances = whole->instances};
        bake_job_begin_pass(job, SCENE_PROGRESS);
        if (!bake_scene_build(&work->inside, &alone, &options, &job->err)) {
            return false;
        }
    }
    if (!a->high || a->high_cage) {
        return true;
    }
    const bake_scene_contents low = {&work->shaded, 1, .instances = &work->model.instances};
    options.ignore_back_faces = true;
    bake_job_begin_pass(job, SCENE_PROGRESS / 10);
    return bake_scene_build(&work->high.low_fronts, &low, &options, &job->err);
}

static bool build_main_scene(ao_work *work, const bake_scene_contents *contents) {
    bake_job *job = work->job;
    bake_scene_options options = bake_scene_defaults();
    options.run = job->run;
    options.ground_height = work->args.ground_height;
    options.ignore_back_faces = work->args.ignore_back_faces;
    bake_job_begin_pass(job, SCENE_PROGRESS);
    size_t instance_count = 0;
    for (size_t i = 0; i < contents->mesh_count; i++) {
        instance_count += bake_instance_count(&contents->instances[i]);
    }
    if (instance_count) {
        bake_job_count(job, "instances", instance_count);
    }
    return bake_scene_build(&work->scene, contents, &options, &job->err) ||
           BAKE_FAIL_IN(&job->err, work->args.input);
}

/* The normal and height maps take one ray for each texel, where occlusion takes dozens. */
static bool only_projects(const ao_work *work) {
    return !ao_wants_layer(work, BAKE_LAYER_AO) && !ao_wants_layer(work, BAKE_LAYER_CAP) &&
           ao_writes_images(work);
}

bool ao_build_scene(ao_work *work, bake_mesh *first, bool moves) {
    ao_args *a = &work->args;
    bake_job *job = work->job;
    bake_model *model = a->high ? &work->high.model : &work->model;
    if (first && a->ground && isinf(a->ground_height)) {
        a->ground_height =
            bake_bounds_with_instances(bake_mesh_bounds(first), &model->instances).low.y;
    }
    if (!bake_share_traces(work->share)) {
        return true;
    }
    const size_t count = a->occluders.count + 1;
    bake_mesh *meshes = bake_alloc(count, sizeof *meshes, &job->err);
    bake_instances *instances = bake_alloc(count, sizeof *instances, &job->err);
    work->cutouts = bake_alloc(count, sizeof *work->cutouts, &job->err);
    bool ok = meshes && instances && work->cutouts &&
              find_cutouts(work, work->cutouts, model, a->high ? a->high : a->input) &&
              read_occluders(work, meshes, instances);
    bake_job_enter(job, BAKE_COMPUTING);
    /* Maps need only the meshes with normals, and keep those unchanged to the end. */
    const bool lends = first && ao_writes_images(work);
    if (lends) {
        bake_model_free_flattened(&work->model);
        bake_model_free_flattened(&work->high.model);
        ok = ok && bake_scene_pad_mesh(first, &job->err);
    }
    if (ok && first) {
        meshes[0] = *first;
        instances[0] = model->instances;
    }
    const bake_scene_contents contents = {.meshes = meshes,
                                          .mesh_count = (uint32_t)count,
                                          .cutouts = work->cutouts,
                                          .terrain = first ? NULL : &work->terrain,
                                          .instances = instances,
                                          .moves = moves,
                                          .lends_first = lends,
                                          .has_few_rays = only_projects(work)};
    ok = ok && build_side_scenes(work, &contents) && build_main_scene(work, &contents);
    for (size_t i = 1; meshes && instances && i < count; i++) {
        bake_mesh_free(&meshes[i]);
        bake_instances_free(&instances[i]);
    }
    free(meshes);
    free(instances);
    return ok;
}
