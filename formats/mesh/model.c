#include "formats/mesh/model.h"

#include "core/error.h"
#include "core/mesh.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

void bake_model_free_flattened(bake_model *model) {
    bake_mesh_free(&model->mesh);
    bake_gltf_free(&model->gltf);
    bake_rig_free(&model->rig);
}

void bake_model_free(bake_model *model) {
    bake_model_free_flattened(model);
    bake_instances_free(&model->instances);
    for (uint32_t i = 0; i < model->node_count; i++) {
        free(model->nodes[i].name);
    }
    for (uint32_t i = 0; i < model->part_count; i++) {
        free(model->parts[i].mesh_name);
        free(model->parts[i].material_name);
        free(model->parts[i].look.image);
        free(model->parts[i].look.mask);
    }
    free(model->nodes);
    free(model->parts);
    bake_bytes_free(&model->opened_files);
    *model = (bake_model){0};
}

bool bake_model_has_holes(const bake_model *model) {
    bool has_holes = false;
    for (size_t i = 0; i < model->part_count; i++) {
        has_holes = has_holes || model->parts[i].look.cutoff > 0;
    }
    return has_holes;
}

/* A name that holds a pattern's characters, such as "Cube[1]", also matches itself. */
static bool name_matches(const char *name, const char *pattern) {
    return strcmp(name, pattern) == 0 || fnmatch(pattern, name, 0) == 0;
}

static bool part_matches(const bake_model *model, const bake_part *part, const char *pattern) {
    bool matches =
        name_matches(part->mesh_name, pattern) || name_matches(part->material_name, pattern);
    for (uint32_t n = part->node; !matches && n != BAKE_NO_INDEX; n = model->nodes[n].parent) {
        matches = name_matches(model->nodes[n].name, pattern);
    }
    return matches;
}

bool bake_part_is_selected(const bake_model *model, const bake_part *part, const char *const *names,
                           size_t name_count) {
    bool selected = name_count == 0;
    for (size_t i = 0; i < name_count && !selected; i++) {
        selected = part_matches(model, part, names[i]);
    }
    return selected;
}

bool bake_model_check_names(const bake_model *model, const char *const *names, size_t name_count,
                            bake_error *err) {
    for (size_t i = 0; i < name_count; i++) {
        bool found = false;
        for (uint32_t p = 0; p < model->part_count && !found; p++) {
            found = part_matches(model, &model->parts[p], names[i]);
        }
        if (!found) {
            return BAKE_FAIL(err, UNSUPPORTED, "no part is named '%s'; bake-info lists the names",
                             names[i]);
        }
    }
    return true;
}

bool bake_model_keep_selected(bake_mesh *mesh, const bake_model *model, const char *const *names,
                              size_t name_count, bake_error *err) {
    bool *keep = bake_alloc(mesh->triangle_count, sizeof *keep, err);
    bool ok = keep && bake_model_check_names(model, names, name_count, err);
    for (const bake_part *p = model->parts; ok && p < model->parts + model->part_count; p++) {
        memset(keep + p->first_triangle, bake_part_is_selected(model, p, names, name_count),
               p->triangle_count);
    }
    bake_mesh whole = *mesh;
    *mesh = (bake_mesh){0};
    ok = ok && bake_mesh_subset(mesh, &whole, keep, err);
    bake_mesh_free(&whole);
    free(keep);
    return ok;
}
