#include "jobs/ao/sheets.h"

#include "core/udim.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_SHEETS = 4096, LONGEST_NAME = 100 };

typedef struct sorting {
    ao_sheets *sheets;
    const ao_work *work;
    /* The safe names that are taken, and each sheet's number by its tile and material. */
    json_t *taken, *numbers;
} sorting;

/* Letters, digits, a dash that is not first, and all beyond ASCII stay, and the rest become
 * underscores. So no name leads out of its folder, or looks like an option. */
static void add_safe_name(bake_bytes *safe, const char *name) {
    for (const uint8_t *at = (const uint8_t *)name; *at && safe->size < LONGEST_NAME; at++) {
        const bool is_plain = *at >= 0x80 || (*at >= '0' && *at <= '9') ||
                              ((*at | 32) >= 'a' && (*at | 32) <= 'z') ||
                              (*at == '-' && safe->size);
        bake_bytes_add_u8(safe, is_plain ? *at : '_');
    }
}

/* Two materials whose safe names would be equal get -2, -3 and so on. Returns NULL without memory.
 */
static const char *safe_name(const sorting *s, const char *name) {
    json_t *known = s->sheets->safe_names;
    if (!json_object_get(known, name)) {
        bake_bytes safe = {0};
        add_safe_name(&safe, *name ? name : "default");
        const size_t size = safe.size;
        for (int copy = 2; !safe.failed && json_object_get(s->taken, (const char *)safe.data);
             copy++) {
            bake_bytes_cut(&safe, size);
            bake_bytes_print(&safe, "-%d", copy);
        }
        if (!safe.failed) {
            json_object_set_new_nocheck(s->taken, (const char *)safe.data, json_true());
            json_object_set_new_nocheck(known, name, json_string_nocheck((const char *)safe.data));
        }
        bake_bytes_free(&safe);
    }
    return json_string_value(json_object_get(known, name));
}

/* Returns the sheet's index plus 1, adding the sheet if it is new; or 0 without memory. */
static uint32_t number_of(const sorting *s, const ao_sheet *sheet) {
    char key[2 * LONGEST_NAME];
    (void)snprintf(key, sizeof key, "%d %s", sheet->tile, sheet->material);
    if (!json_object_get(s->numbers, key)) {
        bake_bytes_add(&s->sheets->items, sheet, sizeof *sheet);
        json_object_set_new_nocheck(s->numbers, key,
                                    json_integer((json_int_t)ao_sheet_count(s->sheets)));
    }
    return (uint32_t)json_integer_value(json_object_get(s->numbers, key));
}

static bool sort_part(const sorting *s, const bake_part *part, bake_error *err) {
    const bake_output_plan *plan = &s->work->plan;
    ao_sheet sheet = {plan->by_material ? safe_name(s, part->material_name) : ""};
    uint32_t number = 0;
    for (size_t t = part->first_triangle;
         sheet.material && t < (size_t)part->first_triangle + part->triangle_count; t++) {
        const int tile =
            plan->by_tile ? bake_udim_of_triangle(&s->work->shaded, t) : BAKE_FIRST_UDIM;
        if (!tile) {
            return BAKE_FAIL(
                err, UNSUPPORTED,
                "triangle %zu lies in no UDIM tile: u must be from 0 to 10, and v from 0", t);
        }
        if (tile != sheet.tile) {
            sheet.tile = tile;
            number = number_of(s, &sheet);
        }
        s->sheets->of_triangles[t] = number;
    }
    if (!number) {
        return BAKE_FAIL_MEMORY(err);
    }
    return ao_sheet_count(s->sheets) <= MOST_SHEETS ||
           BAKE_FAIL(err, OVER_LIMIT, "too many maps: the most is %d of each kind", MOST_SHEETS);
}

bool ao_find_sheets(ao_sheets *sheets, const ao_work *work) {
    bake_error *err = &work->job->err;
    *sheets = (ao_sheets){.safe_names = json_object()};
    if (ao_is_terrain(work)) {
        bake_bytes_add(&sheets->items, &(ao_sheet){"default", BAKE_FIRST_UDIM}, sizeof(ao_sheet));
        return bake_bytes_check(&sheets->items, err);
    }
    const sorting s = {sheets, work, json_object(), json_object()};
    sheets->of_triangles =
        bake_alloc(work->shaded.triangle_count, sizeof *sheets->of_triangles, err);
    bool ok = sheets->of_triangles != NULL;
    for (size_t i = 0; ok && i < work->model.part_count; i++) {
        if (work->is_selected[i] && work->model.parts[i].has_uvs) {
            ok = sort_part(&s, &work->model.parts[i], err);
        }
    }
    json_decref(s.taken);
    json_decref(s.numbers);
    return (ok && bake_bytes_check(&sheets->items, err)) || BAKE_FAIL_IN(err, work->args.input);
}

void ao_sheets_free(ao_sheets *sheets) {
    bake_bytes_free(&sheets->items);
    free(sheets->of_triangles);
    json_decref(sheets->safe_names);
}
