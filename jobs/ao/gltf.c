/* Writing a glTF with the bake added to its own document, so that all else in it survives. Vertices
 * are baked at rest, for each blend shape, and for each frame of the chosen animations. A model of
 * another format is first made a glTF. */
#include "formats/gltf/gltf_bake.h"
#include "formats/gltf/gltf_convert.h"
#include "jobs/ao/instances.h"
#include "jobs/ao/poses.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_FPS = 24, MOST_FRAME_VALUES = 1 << 27 };

typedef struct patching {
    ao_work *work;
    bake_gltf *gltf;
    const bake_rig *rig;
    ao_instances instances;
    bake_pose pose;
    /* There is a clip for each animation. One that was not asked for has no frames. */
    bake_clip *clips;
    /* This has room for two samples for each of the model's vertices. */
    bake_occlusion_sample *scratch;
} patching;

/* Of the parts that share a primitive, only the first writes to it. */
static bool is_first(const patching *p, size_t part) {
    return p->instances.copies[part] != BAKE_NO_INDEX;
}

/* Engines add the blend shapes to the values at rest, so this pose has every shape at 0. */
static void pose_at_rest(const patching *p) {
    const size_t first = BAKE_NODE_VALUES * (size_t)p->rig->node_count;
    bake_pose_set(&p->pose, BAKE_NO_INDEX, 0);
    memset(p->pose.values + first, 0, (p->rig->value_count - first) * sizeof *p->pose.values);
}

static bool add_rest(const patching *p) {
    const ao_args *a = &p->work->args;
    ao_vertices baked;
    pose_at_rest(p);
    bool ok = ao_bake_pose(&baked, p->work, &p->pose, p->work->is_selected, true);
    for (uint32_t i = 0; ok && i < p->rig->part_count; i++) {
        const bake_rig_part *part = &p->rig->parts[i];
        json_t *primitive = bake_gltf_primitive(p->gltf, part);
        if (!is_first(p, i)) {
            continue;
        }
        ao_mean_of_instances(p->scratch, p->work, &p->instances, i, baked.samples);
        bake_gltf_clear(p->gltf, primitive);
        bake_gltf_put_samples(p->gltf, json_object_get(primitive, "attributes"), p->scratch,
                              part->vertex_count);
        if (baked.visibilities) {
            bake_gltf_put_visibility(p->gltf, primitive, baked.visibilities + part->first_vertex,
                                     part->vertex_count, a->apertures, a->harmonics);
        }
        ok = !a->colors || bake_gltf_put_colours(p->gltf, primitive, p->scratch, part->vertex_count,
                                                 &p->work->job->err);
    }
    ao_vertices_free(&baked);
    return ok;
}

/* A morph target holds the difference between the shape's bake, baked[1], and the one at rest. */
static void put_shape(const patching *p, const bool *parts, size_t shape,
                      const ao_vertices baked[2]) {
    for (uint32_t i = 0; i < p->rig->part_count; i++) {
        const bake_rig_part *part = &p->rig->parts[i];
        json_t *target =
            json_array_get(json_object_get(bake_gltf_primitive(p->gltf, part), "targets"), shape);
        if (parts[i] && is_first(p, i) && json_is_object(target)) {
            bake_occlusion_sample *rest = p->scratch + part->vertex_count;
            ao_mean_of_instances(rest, p->work, &p->instances, i, baked[0].samples);
            ao_mean_of_instances(p->scratch, p->work, &p->instances, i, baked[1].samples);
            for (size_t v = 0; v < part->vertex_count; v++) {
                ao_sample_add(&p->scratch[v], &rest[v], -1);
            }
            bake_gltf_put_samples(p->gltf, target, p->scratch, part->vertex_count);
        }
    }
}

/* Both ends of each difference have the same rays, so what a shape does not touch gets exactly 0.
 */
static bool add_shapes(const patching *p, const bake_rig_part *first) {
    bool *parts = bake_alloc(p->rig->part_count, sizeof *parts, &p->work->job->err);
    for (size_t i = 0; parts && i < p->rig->part_count; i++) {
        parts[i] = p->work->is_selected[i] && p->rig->parts[i].mesh == first->mesh;
    }
    ao_vertices baked[2] = {{0}};
    pose_at_rest(p);
    bool ok = parts && ao_bake_pose(&baked[0], p->work, &p->pose, parts, false);
    for (size_t shape = 0; ok && shape < p->rig->nodes[first->node].weight_count; shape++) {
        pose_at_rest(p);
        for (size_t i = 0; i < p->rig->part_count; i++) {
            if (parts[i]) {
                p->pose.values[p->rig->nodes[p->rig->parts[i].node].first_weight + shape] = 1;
            }
        }
        ok = ao_bake_pose(&baked[1], p->work, &p->pose, parts, false);
        if (ok) {
            put_shape(p, parts, shape, baked);
        }
        ao_vertices_free(&baked[1]);
    }
    ao_vertices_free(&baked[0]);
    free(parts);
    return ok;
}

static bool add_all_shapes(const patching *p) {
    bool *is_done = bake_alloc(json_array_size(json_object_get(p->gltf->json, "meshes")), 1,
                               &p->work->job->err);
    bool ok = is_done != NULL;
    for (size_t i = 0; ok && i < p->rig->part_count; i++) {
        const bake_rig_part *part = &p->rig->parts[i];
        if (is_first(p, i) && part->shape_count && !is_done[part->mesh]) {
            is_done[part->mesh] = true;
            ok = add_shapes(p, part);
        }
    }
    free(is_done);
    return ok;
}

/* Bakes every frame of a clip. In `frames`, all of one part's frames come before the next part's.
 */
static bool add_clip(const patching *p, bake_clip clip) {
    bake_error *err = &p->work->job->err;
    bake_occlusion_sample *frames =
        bake_alloc(clip.frame_count, p->rig->rest.vertex_count * sizeof *frames, err);
    bool ok = frames != NULL;
    for (size_t frame = 0; ok && frame < clip.frame_count; frame++) {
        ao_vertices baked;
        bake_pose_set(&p->pose, clip.animation, (double)frame / clip.fps);
        ok = ao_bake_pose(&baked, p->work, &p->pose, p->work->is_selected, false);
        for (uint32_t i = 0; ok && i < p->rig->part_count; i++) {
            const bake_rig_part *part = &p->rig->parts[i];
            if (is_first(p, i)) {
                ao_mean_of_instances(frames + (size_t)part->first_vertex * clip.frame_count +
                                         frame * part->vertex_count,
                                     p->work, &p->instances, i, baked.samples);
            }
        }
        ao_vertices_free(&baked);
    }
    for (size_t i = 0; ok && i < p->rig->part_count; i++) {
        const bake_rig_part *part = &p->rig->parts[i];
        ok = !is_first(p, i) ||
             bake_gltf_put_clip(p->gltf, bake_gltf_primitive(p->gltf, part), clip,
                                frames + (size_t)part->first_vertex * clip.frame_count,
                                part->vertex_count, err) ||
             BAKE_FAIL_IN(err, p->work->args.input);
    }
    free(frames);
    return ok;
}

static bool choose_clips_named(const patching *p, const char *pattern, bake_error *err) {
    const double fps = p->work->args.fps > 0 ? p->work->args.fps : USUAL_FPS;
    bool is_found = false;
    for (uint32_t i = 0; i < p->rig->animation_count; i++) {
        const char *name = json_string_value(json_object_get(
            json_array_get(json_object_get(p->gltf->json, "animations"), i), "name"));
        char number[16];
        (void)snprintf(number, sizeof number, "%u", i);
        if (fnmatch(pattern, number, 0) == 0 ||
            (name && (strcmp(pattern, name) == 0 || fnmatch(pattern, name, 0) == 0))) {
            const double count = ceil(bake_rig_duration(p->rig, i) * fps - 1e-3) + 1;
            if (count * p->rig->rest.vertex_count > MOST_FRAME_VALUES) {
                return BAKE_FAIL(
                    err, OVER_LIMIT,
                    "animation %u has %.0f frames of %u vertices, which is too many; lower --fps",
                    i, count, p->rig->rest.vertex_count);
            }
            p->clips[i] = (bake_clip){i, (uint32_t)count, fps};
            is_found = true;
        }
    }
    return is_found ||
           BAKE_FAIL(err, UNSUPPORTED, "no animation is named '%s'; it has %u, which count from 0",
                     pattern, p->rig->animation_count);
}

static bool choose_clips(patching *p, bake_error *err) {
    const bake_list *names = &p->work->args.animations;
    bool ok =
        !names->count || !p->gltf->json || bake_gltf_tracks(&p->work->model.rig, p->gltf, err);
    p->clips = ok ? bake_alloc(p->rig->animation_count, sizeof *p->clips, err) : NULL;
    ok = p->clips != NULL;
    for (size_t i = 0; ok && i < names->count; i++) {
        ok = choose_clips_named(p, names->items[i], err);
    }
    return ok || BAKE_FAIL_IN(err, p->work->args.input);
}

static bool prepare(patching *p) {
    ao_work *work = p->work;
    bake_job *job = work->job;
    bake_model *model = &work->model;
    if (!ao_read_input(work) || !choose_clips(p, &job->err) ||
        !ao_build_scene(work, &model->mesh, ao_moves(work))) {
        return false;
    }
    work->is_converted = !model->gltf.json;
    if (work->is_converted &&
        !bake_model_make_gltf(model, &work->shaded,
                              (float)(work->args.crease_degrees * BAKE_PI / 180),
                              work->args.uv_set == 0, &job->err)) {
        return BAKE_FAIL_IN(&job->err, work->args.input);
    }
    /* A shard must carry every image, since the merge may write its glTF anywhere. */
    const char *destination = work->args.shard ? NULL : work->args.paths[BAKE_MAP_AO];
    bake_error cause;
    if (!bake_gltf_gather_images(p->gltf, destination, &model->opened_files, &cause)) {
        if (bake_lacks_memory(&cause)) {
            return BAKE_FAIL(&job->err, NO_MEMORY, "%s: %s", work->args.input, cause.message);
        }
        bake_job_warn(job, work->args.input, "an image is left as a link: %s", cause.message);
    }
    p->scratch = bake_alloc(model->mesh.vertex_count, 2 * sizeof *p->scratch, &job->err);
    return ao_depend_on(work, &model->opened_files) && p->scratch &&
           ao_find_instances(&p->instances, work) && bake_pose_create(&p->pose, p->rig, &job->err);
}

/* Counts the passes over the vertices: one at rest, one for each frame, and for each mesh that has
 * blend shapes, one for each and one to compare them with. */
static size_t count_passes(const patching *p) {
    size_t count = 1;
    for (size_t i = 0; i < p->rig->animation_count; i++) {
        count += p->clips[i].frame_count;
    }
    uint32_t last_mesh = BAKE_NO_INDEX;
    for (size_t i = 0; i < p->rig->part_count; i++) {
        const bake_rig_part *part = &p->rig->parts[i];
        if (is_first(p, i) && part->shape_count && part->mesh != last_mesh) {
            count += 1 + (size_t)part->shape_count;
            last_mesh = part->mesh;
        }
    }
    return count;
}

/* `binary` is the path of a .gltf's buffer, or NULL. */
static bool encode(const patching *p, const char *binary) {
    bake_job *job = p->work->job;
    const char *path = p->work->args.paths[BAKE_MAP_AO];
    const bake_label label = ao_label(p->work, BAKE_KIND_GLTF);
    const char *slash = binary ? strrchr(binary, '/') : NULL;
    bake_job_enter(job, BAKE_WRITING);
    bake_gltf_put_label(p->gltf, &label);
    if (!bake_gltf_encode(bake_job_output(job, path), p->gltf, slash ? slash + 1 : binary,
                          &job->err)) {
        return BAKE_FAIL_IN(&job->err, path);
    }
    if (binary) {
        *bake_job_output(job, binary) = p->gltf->binary;
        p->gltf->binary = (bake_bytes){0};
    }
    return true;
}

bool ao_write_gltf(ao_work *work) {
    const char *path = work->args.paths[BAKE_MAP_AO];
    patching p = {work, &work->model.gltf, &work->model.rig};
    bake_bytes binary = {0};
    if (bake_has_extension(path, ".gltf")) {
        bake_bytes_print(&binary, "%.*sbin", (int)(strlen(path) - strlen("gltf")), path);
    }
    bool ok = bake_bytes_check(&binary, &work->job->err) && ao_add_output(work, path) &&
              ao_add_output(work, (const char *)binary.data) && prepare(&p);
    work->passes_left = ok ? count_passes(&p) : 0;
    ok = ok && (!work->args.size.width || ao_add_textures(work, p.instances.copies)) &&
         add_rest(&p) && add_all_shapes(&p);
    for (size_t i = 0; ok && i < p.rig->animation_count; i++) {
        ok = !p.clips[i].frame_count || add_clip(&p, p.clips[i]);
    }
    ok = ok && (!bake_share_finishes(work->share) || encode(&p, (const char *)binary.data));
    bake_bytes_free(&binary);
    bake_pose_free(&p.pose);
    free(p.instances.copies);
    free(p.instances.next);
    free(p.clips);
    free(p.scratch);
    return ok;
}
