#include "jobs/ao/name_groups.h"

#include "core/error.h"
#include "core/maths.h"

#include <string.h>
#include <strings.h>

enum { STEM_SIZE = 128 };

static bool is_letter(char c) {
    return (c | 32) >= 'a' && (c | 32) <= 'z';
}

/* A part's stem is its node's name or else its mesh's, in lower case, and cut off before an ending
 * such as _low or _high. */
static void stem_of(char stem[STEM_SIZE], const bake_model *model, size_t part) {
    const char *const endings[] = {"low", "high", "lo", "hi", "lp", "hp"};
    const char *name = model->nodes[model->parts[part].node].name;
    name = *name ? name : model->parts[part].mesh_name;
    size_t length = 0;
    for (bool ends = false; !ends && name[length] && length < STEM_SIZE - 1; length += !ends) {
        for (size_t i = 0; strchr("_-. ", name[length]) && i < BAKE_COUNT_OF(endings); i++) {
            const size_t size = strlen(endings[i]);
            ends = ends || (strncasecmp(name + length + 1, endings[i], size) == 0 &&
                            !is_letter(name[length + 1 + size]));
        }
        stem[length] = (char)(is_letter(name[length]) ? name[length] | 32 : name[length]);
    }
    stem[length] = '\0';
}

/* Returns a new object that gives, for each stem, the number of its last part, counting from 1. */
static json_t *stems_of(const bake_model *model) {
    json_t *stems = json_object();
    for (size_t i = 0; i < model->part_count; i++) {
        char stem[STEM_SIZE];
        stem_of(stem, model, i);
        json_object_set_new_nocheck(stems, stem, json_integer((json_int_t)i + 1));
    }
    return stems;
}

/* `stems` are the low model's and the high one's. A group has the low model's number. */
static uint32_t *groups_of(const bake_model *model, json_t *const stems[2], bake_error *err) {
    uint32_t *groups = bake_alloc(model->mesh.triangle_count, sizeof *groups, err);
    for (size_t i = 0; groups && i < model->part_count; i++) {
        char stem[STEM_SIZE];
        stem_of(stem, model, i);
        const json_int_t group = *stem && json_object_get(stems[1], stem)
                                     ? json_integer_value(json_object_get(stems[0], stem))
                                     : 0;
        for (size_t t = 0; group && t < model->parts[i].triangle_count; t++) {
            groups[model->parts[i].first_triangle + t] = (uint32_t)group;
        }
    }
    return groups;
}

bool ao_group_by_names(uint32_t **low_groups, uint32_t **high_groups, const bake_model *low,
                       const bake_model *high, bake_error *err) {
    json_t *const stems[2] = {stems_of(low), stems_of(high)};
    *low_groups = groups_of(low, stems, err);
    *high_groups = groups_of(high, stems, err);
    json_decref(stems[0]);
    json_decref(stems[1]);
    return *low_groups && *high_groups;
}
