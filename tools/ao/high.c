/* The detailed mesh that a coarse one takes its maps from. */
#include "tools/ao/job.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The default search, as a part of the low mesh's diagonal. */
#define USUAL_DISTANCE 0.05

static bool is_letter(char c) {
    return (c | 32) >= 'a' && (c | 32) <= 'z';
}

/* Its node's name or else its mesh's, in lower case, and without _low, _high or what follows. */
static void stem_of(char stem[128], const bake_model *model, size_t part) {
    const char *const endings[] = {"low", "high", "lo", "hi", "lp", "hp"};
    const char *name = model->nodes[model->parts[part].node].name;
    name = *name ? name : model->parts[part].mesh_name;
    size_t length = 0;
    for (bool ends = false; !ends && name[length] && length < 127; length += !ends) {
        for (size_t i = 0; strchr("_-. ", name[length]) && i < BAKE_COUNT_OF(endings); i++) {
            const size_t size = strlen(endings[i]);
            ends = ends || (strncasecmp(name + length + 1, endings[i], size) == 0 &&
                            !is_letter(name[length + 1 + size]));
        }
        stem[length] = (char)(is_letter(name[length]) ? name[length] | 32 : name[length]);
    }
    stem[length] = '\0';
}

static json_t *stems_of(const bake_model *model) {
    json_t *stems = json_object();
    for (size_t i = 0; i < model->part_count; i++) {
        char stem[128];
        stem_of(stem, model, i);
        json_object_set_new_nocheck(stems, stem, json_integer((json_int_t)i + 1));
    }
    return stems;
}

/* A name that both have is a group; its number is the low mesh's. */
static uint32_t *groups_of(const bake_model *model, json_t *const stems[2], bake_error *err) {
    uint32_t *groups = bake_alloc(model->mesh.triangle_count, sizeof *groups, err);
    for (size_t i = 0; groups && i < model->part_count; i++) {
        char stem[128];
        stem_of(stem, model, i);
        const json_int_t group = *stem && json_object_get(stems[1], stem)
                                     ? json_integer_value(json_object_get(stems[0], stem))
                                     : 0;
        for (size_t t = 0; t < model->parts[i].triangle_count; t++) {
            groups[model->parts[i].first_triangle + t] = (uint32_t)group;
        }
    }
    return groups;
}

static bool match_names(ao_job *job) {
    ao_high *h = &job->high;
    json_t *const stems[2] = {stems_of(&job->model), stems_of(&h->model)};
    h->low_groups = groups_of(&job->model, stems, &job->tool->err);
    h->high_groups = groups_of(&h->model, stems, &job->tool->err);
    json_decref(stems[0]);
    json_decref(stems[1]);
    size_t matched = 0;
    for (size_t i = 0; h->low_groups && i < job->model.part_count; i++) {
        matched += h->low_groups[job->model.parts[i].first_triangle] > 0;
    }
    cli_count(job->tool, "matched_parts", matched);
    return h->low_groups && h->high_groups;
}

static bool read_cage(ao_job *job) {
    const bake_mesh *low = &job->shaded;
    const char *path = job->args.high_cage;
    ao_high *h = &job->high;
    bake_model cage;
    bool ok =
        ao_read_model(job, &cage, path, 0) &&
        (cage.mesh.triangle_count == low->triangle_count ||
         BAKE_FAIL(&job->tool->err, UNSUPPORTED,
                   "%s: a cage is the low mesh pushed out, but it has %u triangles and not %u",
                   path, cage.mesh.triangle_count, low->triangle_count));
    h->cage = ok ? bake_alloc(low->triangle_count, sizeof(float[9]), &job->tool->err) : NULL;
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

bool ao_read_high(ao_job *job) {
    ao_args *a = &job->args;
    ao_high *h = &job->high;
    if (!ao_read_model(job, &h->model, a->high, 0) || !ao_shade(job, &h->shaded, &h->model.mesh) ||
        !match_names(job) || (a->high_cage && !read_cage(job))) {
        return false;
    }
    const bake_bounds box = bake_mesh_bounds(&job->shaded);
    const double usual = fmax(USUAL_DISTANCE * vec3_length(vec3_sub(box.high, box.low)), h->reach);
    a->high_distance = a->high_distance > 0 ? a->high_distance : usual;
    h->reach = fmax(h->reach, a->high_distance);
    return true;
}
