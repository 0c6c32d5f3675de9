/* Sorting a model's triangles onto sheets. A sheet is what one set of map files shows: the whole
 * model, or one material, or one UDIM tile, or one material's part of a tile. */
#ifndef BAKE_AO_SHEETS_H
#define BAKE_AO_SHEETS_H

#include "jobs/ao/work.h"

typedef struct ao_sheet {
    /* The material's name, made safe in a file's name and unlike every other material's. */
    const char *material;
    int tile;
} ao_sheet;

typedef struct ao_sheets {
    /* An array of ao_sheet, in the order of their first triangles. */
    bake_bytes items;
    /* For each triangle, its sheet's index plus 1, or 0 if it is on none. NULL for a terrain. */
    uint32_t *of_triangles;
    /* This object owns the safe names, and finds each by the material's own. */
    json_t *safe_names;
} ao_sheets;

/* Finds the sheets that the plan asks for. Free them even after a failure. */
bool ao_find_sheets(ao_sheets *sheets, const ao_work *work);
void ao_sheets_free(ao_sheets *sheets);

static inline size_t ao_sheet_count(const ao_sheets *sheets) {
    return sheets->items.size / sizeof(ao_sheet);
}

static inline const ao_sheet *ao_sheet_at(const ao_sheets *sheets, size_t index) {
    return (const ao_sheet *)(const void *)sheets->items.data + index;
}

#endif
