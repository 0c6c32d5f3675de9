/* What is baked, and what casts shade on it. */
#include "formats/mesh/looks.h"
#include "tools/ao/job.h"

#include <bake/height.h>

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool ao_read_model(const ao_job *job, bake_model *model, const char *path, uint32_t uv_set) {
    cli_tool *tool = job->tool;
    if (!bake_model_read(model, path, tool->files, uv_set, &tool->err) ||
        !cli_add_inputs(tool, &model->opened_files)) {
        return false;
    }
    if (model->skipped_count) {
        cli_warn(tool, path, "left out %" PRIu64 " points and lines", model->skipped_count);
    }
    return true;
}

bool ao_shade(const ao_job *job, bake_mesh *shaded, const bake_mesh *mesh) {
    return bake_mesh_with_normals(shaded, mesh, (float)(job->args.crease_degrees * BAKE_PI / 180),
                                  &job->tool->err) ||
           BAKE_FAIL_IN(&job->tool->err, job->args.input);
}

static bool select_parts(ao_job *job) {
    const ao_args *a = &job->args;
    const bake_model *model = &job->model;
    bake_error *err = &job->tool->err;
    job->is_selected = bake_alloc(model->part_count, sizeof *job->is_selected, err);
    if (!job->is_selected ||
        !bake_model_check_names(model, a->selection.items, a->selection.count, err)) {
        return false;
    }
    size_t counts[2] = {0};
    uint32_t uv_set_count = 0;
    for (size_t i = 0; i < model->part_count; i++) {
        const bake_part *part = &model->parts[i];
        job->is_selected[i] =
            bake_part_is_selected(model, part, a->selection.items, a->selection.count);
        if (job->is_selected[i]) {
            uv_set_count = BAKE_MAX(uv_set_count, part->uv_set_count);
            counts[part->has_uvs] += part->triangle_count;
        }
    }
    if (a->uv_set >= BAKE_MAX(uv_set_count, 1)) {
        return BAKE_FAIL(err, UNSUPPORTED, "no UV set %u; it has %u, and --uv-set counts from 0",
                         a->uv_set, uv_set_count);
    }
    if (a->size.width && counts[0] && counts[1]) {
        cli_warn(job->tool, a->input,
                 "%zu triangles have no UVs; they cast shade but are not in the map", counts[0]);
    }
    return !a->size.width || counts[1] ||
           BAKE_FAIL(err, UNSUPPORTED, "no UVs; omit --size to bake per vertex");
}

static bool read_terrain(ao_job *job) {
    const ao_args *a = &job->args;
    cli_tool *tool = job->tool;
    const bake_image *image = &job->heights.values;
    bool is_coloured = false;
    if (!cli_add_input(tool, a->input) ||
        !bake_heights_read(&job->heights, &is_coloured, a->input, tool->files,
                           &(bake_heights_source){a->channel, a->raw_size.width, a->raw_size.height,
                                                  a->big_endian},
                           &tool->err)) {
        return false;
    }
    if (is_coloured) {
        cli_warn(tool, a->input, "it is in colour, and red is used; --channel chooses");
    }
    job->terrain =
        (bake_terrain){image, isnan(a->height_scale) ? (double)bake_surround_defaults().height_scale
                                                     : a->height_scale};
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        if (fabs((double)image->texels[i] * job->terrain.scale) > BAKE_MAX_COORDINATE) {
            return BAKE_FAIL(&tool->err, UNSUPPORTED,
                             "%s: the height at %zu,%zu is %g, which is out of range", a->input,
                             i % image->width, i / image->width, (double)image->texels[i]);
        }
    }
    return BAKE_MIN(image->width, image->height) >= 2 ||
           BAKE_FAIL(&tool->err, UNSUPPORTED, "%s: a terrain needs at least 2x2 heights", a->input);
}

bool ao_read_input(ao_job *job) {
    const ao_args *a = &job->args;
    if (job->kind == AO_OF_TERRAIN) {
        return read_terrain(job);
    }
    return ao_read_model(job, &job->model, a->input, a->uv_set) &&
           (select_parts(job) || BAKE_FAIL_IN(&job->tool->err, a->input)) &&
           ao_shade(job, &job->shaded, &job->model.mesh);
}

bool *ao_triangles_of(const ao_job *job, const bool *parts) {
    bool *keep = bake_alloc(job->shaded.triangle_count, sizeof *keep, &job->tool->err);
    for (size_t i = 0; keep && i < job->model.part_count; i++) {
        memset(keep + job->model.parts[i].first_triangle, parts[i],
               job->model.parts[i].triangle_count);
    }
    return keep;
}

/* Its masks lie on the first UV set, which may not be the one that it was read with. */
static bool find_cutouts(const ao_job *job, bake_cutouts *cutouts, bake_model *model,
                         const char *path) {
    cli_tool *tool = job->tool;
    if (job->args.opaque || !bake_model_has_holes(model)) {
        return true;
    }
    bake_model again = {0};
    bake_error warning = {{0}};
    const bool is_read_again = model == &job->model && job->args.uv_set && !model->gltf.json;
    model = is_read_again ? &again : model;
    const bool ok = (!is_read_again || bake_model_read(&again, path, tool->files, 0, &tool->err)) &&
                    (bake_model_cutouts(cutouts, model, &warning, &tool->err) ||
                     BAKE_FAIL_IN(&tool->err, path)) &&
                    cli_add_inputs(tool, &model->opened_files);
    if (warning.message[0]) {
        cli_warn(tool, path, "a material with holes is taken to be solid: %s", warning.message);
    }
    bake_model_free(&again);
    return ok;
}

static bool read_occluders(const ao_job *job, bake_mesh *meshes, bake_cutouts *cutouts) {
    bool ok = true;
    for (size_t i = 0; ok && i < job->args.occluders.count; i++) {
        const char *path = job->args.occluders.items[i];
        bake_model occluder;
        ok = ao_read_model(job, &occluder, path, 0) &&
             find_cutouts(job, &cutouts[i], &occluder, path);
        meshes[i] = occluder.mesh;
        occluder.mesh = (bake_mesh){0};
        bake_model_free(&occluder);
    }
    return ok;
}

bool ao_build_scene(ao_job *job, const bake_mesh *first, bool moves) {
    ao_args *a = &job->args;
    cli_tool *tool = job->tool;
    if (first && a->ground && isinf(a->ground_height)) {
        a->ground_height = bake_mesh_bounds(first).low.y;
    }
    if (!bake_share_traces(job->share)) {
        return true;
    }
    const size_t count = a->occluders.count + 1;
    bake_mesh *meshes = bake_alloc(count, sizeof *meshes, &tool->err);
    job->cutouts = bake_alloc(count, sizeof *job->cutouts, &tool->err);
    bool ok = meshes && job->cutouts &&
              find_cutouts(job, job->cutouts, a->high ? &job->high.model : &job->model,
                           a->high ? a->high : a->input) &&
              read_occluders(job, meshes + 1, job->cutouts + 1);
    cli_enter(tool, CLI_COMPUTE);
    if (ok && first) {
        meshes[0] = *first;
    }
    bake_scene_options options = bake_scene_defaults();
    options.run = tool->run;
    ok = ok && (!a->paths[AO_THICKNESS] ||
                bake_scene_create(&job->inside, first, 1, &options, &tool->err));
    options.ignore_back_faces = true;
    ok = ok && (!a->high || a->high_cage ||
                bake_scene_create(&job->high.low_fronts, &job->shaded, 1, &options, &tool->err));
    options.ground_height = a->ground_height;
    options.ignore_back_faces = a->ignore_back_faces;
    const bake_scene_contents contents = {meshes, (uint32_t)count, job->cutouts,
                                          first ? NULL : &job->terrain, moves};
    ok = ok && (bake_scene_build(&job->scene, &contents, &options, &tool->err) ||
                BAKE_FAIL_IN(&tool->err, a->input));
    for (size_t i = 1; meshes && i < count; i++) {
        bake_mesh_free(&meshes[i]);
    }
    free(meshes);
    return ok;
}

void ao_count(ao_job *job, const bake_occlusion_stats *stats) {
    bake_occlusion_stats *total = &job->total;
    total->ray_count += stats->ray_count;
    total->point_count += stats->point_count;
    total->traced_texel_count += stats->traced_texel_count;
    total->overlapping_triangle_count += stats->overlapping_triangle_count;
    total->collapsed_triangle_count += stats->collapsed_triangle_count;
    total->out_of_range_triangle_count += stats->out_of_range_triangle_count;
}
