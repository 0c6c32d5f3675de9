#include "jobs/ao/instances.h"

#include "jobs/ao/poses.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct node_use {
    bool is_baked;
    uint32_t copy;
} node_use;

/* A mesh stays with the nodes that are not baked, or else with the first that is. So the loop goes
 * over the nodes twice: first for those that are not baked, and then for those that are. */
static bool copy_meshes(node_use *uses, const ao_work *work, bake_error *err) {
    const bake_gltf *gltf = &work->model.gltf;
    const json_t *nodes = json_object_get(gltf->json, "nodes");
    const size_t mesh_count = json_array_size(json_object_get(gltf->json, "meshes"));
    uint32_t *counts = bake_alloc(mesh_count, sizeof *counts, err);
    bool ok = counts != NULL;
    for (size_t i = 0; ok && i < 2 * json_array_size(nodes); i++) {
        const size_t n = i % json_array_size(nodes);
        json_t *node = json_array_get(nodes, n);
        const size_t mesh = bake_gltf_whole(json_object_get(node, "mesh"), SIZE_MAX);
        if (mesh < mesh_count && uses[n].is_baked == (i > n)) {
            uses[n].copy = counts[mesh];
            counts[mesh] = uses[n].is_baked ? counts[mesh] + 1 : 1;
        }
        if (i > n && uses[n].is_baked && uses[n].copy) {
            json_t *copy =
                json_deep_copy(bake_gltf_item(gltf, "meshes", json_object_get(node, "mesh")));
            ok = json_object_set_new(node, "mesh", bake_gltf_append(gltf, "meshes", copy)) == 0 ||
                 BAKE_FAIL_MEMORY(err);
        }
    }
    free(counts);
    return ok;
}

bool ao_find_instances(ao_instances *instances, ao_work *work) {
    const bake_rig *rig = &work->model.rig;
    bake_error *err = &work->job->err;
    *instances = (ao_instances){bake_alloc(rig->part_count, sizeof(uint32_t), err),
                                bake_alloc(rig->part_count, sizeof(uint32_t), err)};
    node_use *uses = bake_alloc(rig->node_count, sizeof *uses, err);
    for (size_t i = 0; uses && i < rig->part_count; i++) {
        uses[rig->parts[i].node].is_baked |= work->is_selected[i];
    }
    bool ok = instances->copies && instances->next && uses &&
              (work->args.keep_instances || copy_meshes(uses, work, err));
    json_t *lasts = json_object();
    for (uint32_t i = 0; ok && i < rig->part_count; i++) {
        bake_rig_part *part = &rig->parts[i];
        const json_t *node =
            json_array_get(json_object_get(work->model.gltf.json, "nodes"), part->node);
        part->mesh = (uint32_t)bake_gltf_whole(json_object_get(node, "mesh"), 0);
        char key[32];
        (void)snprintf(key, sizeof key, "%u %u", part->mesh, part->primitive);
        const json_t *last = work->is_selected[i] ? json_object_get(lasts, key) : NULL;
        instances->copies[i] =
            work->is_selected[i] && !last ? uses[part->node].copy : BAKE_NO_INDEX;
        if (last) {
            instances->next[json_integer_value(last)] = i;
        }
        ok = !work->is_selected[i] || json_object_set_new(lasts, key, json_integer(i)) == 0 ||
             BAKE_FAIL_MEMORY(err);
    }
    json_decref(lasts);
    free(uses);
    return ok;
}

void ao_mean_of_instances(bake_occlusion_sample *out, const ao_work *work,
                          const ao_instances *instances, uint32_t part,
                          const bake_occlusion_sample *samples) {
    const bake_rig_part *parts = work->model.rig.parts;
    memcpy(out, samples + parts[part].first_vertex, parts[part].vertex_count * sizeof *out);
    float count = 1;
    for (uint32_t other = instances->next[part]; other; other = instances->next[other]) {
        count++;
        for (size_t v = 0; v < parts[part].vertex_count; v++) {
            bake_occlusion_sample step = samples[parts[other].first_vertex + v];
            ao_sample_add(&step, &out[v], -1);
            ao_sample_add(&out[v], &step, 1 / count);
        }
    }
    for (size_t v = 0; count > 1 && v < parts[part].vertex_count; v++) {
        vec3_store(out[v].bent_normal,
                   vec3_unit_or(vec3_load(out[v].bent_normal), (vec3){0, 1, 0}));
    }
}
