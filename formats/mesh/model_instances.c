/* Choosing which of a model's parts stay instances, for the readers of every format that can place
 * a mesh twice. A part that is baked has points of its own, so it is flattened: copied, in its
 * place, into the model's one mesh. The others stay instances if at least two have one source. */
#include "formats/mesh/model_sources.h"

#include <stdlib.h>

/* A shear below this cosine between two axes is taken for rounding in the file. */
#define MOST_SHEAR 1e-6

/* What is known of one of the file's meshes. */
typedef struct source_use {
    /* The number of its parts that can be instances. */
    uint32_t count;
    bake_shared_mesh *shared;
} source_use;

static bool shears(const bake_affine *t) {
    bool found = false;
    for (size_t i = 0; i < 3; i++) {
        const double cosine = vec3_dot(vec3_unit(t->axes[i]), vec3_unit(t->axes[(i + 1) % 3]));
        found = found || fabs(cosine) > MOST_SHEAR;
    }
    return found;
}

static bool can_be_instance(const bake_model *model, const bake_part *part,
                            const bake_part_source *source) {
    const bake_model_use *use = &model->use;
    if (source->mesh == BAKE_NO_INDEX || !bake_can_instance(&source->placement) ||
        (use->becomes_gltf && !model->gltf.json && shears(&source->placement))) {
        return false;
    }
    return use->selects_none || !bake_part_is_selected(model, part, use->names, use->name_count);
}

static bool add_instance(bake_instances *instances, bake_part *part, source_use *use,
                         const bake_affine *placement, bake_error *err) {
    if (!use->shared) {
        use->shared = &instances->meshes[instances->mesh_count++];
        use->shared->placements = bake_alloc(use->count, sizeof *placement, err);
    }
    if (!use->shared->placements) {
        return false;
    }
    part->shared = use->shared;
    part->placement = use->shared->placement_count++;
    part->triangle_count = 0;
    use->shared->placements[part->placement] = *placement;
    return true;
}

bool bake_model_choose_instances(bake_model *model, bake_part_source *sources, size_t mesh_count,
                                 bake_error *err) {
    if (bake_model_flattens_all(model)) {
        return true;
    }
    source_use *uses = bake_alloc(mesh_count, sizeof *uses, err);
    size_t shared_count = 0;
    for (size_t i = 0; uses && i < model->part_count; i++) {
        if (can_be_instance(model, &model->parts[i], &sources[i])) {
            shared_count += ++uses[sources[i].mesh].count == 2;
        } else {
            sources[i].mesh = BAKE_NO_INDEX;
        }
    }
    bake_instances *instances = &model->instances;
    instances->meshes = uses ? bake_alloc(shared_count, sizeof *instances->meshes, err) : NULL;
    bool ok = instances->meshes != NULL;
    uint32_t shared_triangles = 0;
    for (size_t i = 0; ok && i < model->part_count; i++) {
        bake_part *part = &model->parts[i];
        const uint32_t triangle_count = part->triangle_count;
        if (sources[i].mesh != BAKE_NO_INDEX && uses[sources[i].mesh].count > 1) {
            ok = add_instance(instances, part, &uses[sources[i].mesh], &sources[i].placement, err);
        }
        if (bake_is_first_instance(part)) {
            part->shared->first_triangle = shared_triangles;
            shared_triangles += triangle_count;
        }
    }
    free(uses);
    return ok;
}
