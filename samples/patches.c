#include "samples/patches.h"

#include <assert.h>
#include <string.h>

/* Between charts, as a part of the map. */
#define GAP (1.0 / 128)

typedef struct chart {
    double left, bottom, width, height;
} chart;

void add_patch(patch_list *list, patch item) {
    assert(list->count < MAX_PATCHES);
    list->items[list->count++] = item;
}

static vec3 grid_point(const patch *p, uint32_t column, uint32_t row) {
    return p->at(p, (double)column / p->columns, (double)row / p->rows);
}

/* The mean lengths of the patch's rows and of its columns. */
static chart measure(const patch *p) {
    chart size = {0};
    for (uint32_t row = 0; row < p->rows; row++) {
        for (uint32_t column = 0; column < p->columns; column++) {
            const vec3 here = grid_point(p, column, row);
            size.width += vec3_length(vec3_sub(grid_point(p, column + 1, row), here)) / p->rows;
            size.height += vec3_length(vec3_sub(grid_point(p, column, row + 1), here)) / p->columns;
        }
    }
    return size;
}

static bool is_free(const chart *charts, size_t count, chart c) {
    for (const chart *o = charts; o < charts + count; o++) {
        if (c.left < o->left + o->width + GAP / 2 && o->left < c.left + c.width + GAP / 2 &&
            c.bottom < o->bottom + o->height + GAP / 2 &&
            o->bottom < c.bottom + c.height + GAP / 2) {
            return false;
        }
    }
    return c.left + c.width <= 1 - GAP / 2 && c.bottom + c.height <= 1 - GAP / 2;
}

/* Puts chart number count as low as it goes, to the right of one chart and on top of another. */
static bool place(chart *charts, size_t count, double width, double height) {
    charts[count].bottom = HUGE_VAL;
    for (size_t i = 0; i <= count; i++) {
        for (size_t j = 0; j <= count; j++) {
            const chart c = {i ? charts[i - 1].left + charts[i - 1].width + GAP : GAP / 2,
                             j ? charts[j - 1].bottom + charts[j - 1].height + GAP : GAP / 2, width,
                             height};
            if (c.bottom < charts[count].bottom && is_free(charts, count, c)) {
                charts[count] = c;
            }
        }
    }
    return charts[count].bottom < 1;
}

static void pack(chart *charts, const patch_list *list) {
    chart sizes[MAX_PATCHES];
    double area = 0;
    for (size_t i = 0; i < list->count; i++) {
        sizes[i] = measure(&list->items[i]);
        area += sizes[i].width * sizes[i].height;
    }
    double scale = 1 / sqrt(area);
    for (size_t i = 0; i < list->count;) {
        const bool fits = place(charts, i, sizes[i].width * scale, sizes[i].height * scale);
        scale *= fits ? 1 : 0.98;
        i = fits ? i + 1 : 0;
    }
}

static void write_patch(FILE *file, const patch *p, chart c, uint32_t first_vertex) {
    for (uint32_t row = 0; row <= p->rows; row++) {
        for (uint32_t column = 0; column <= p->columns; column++) {
            const vec3 point = grid_point(p, column, row);
            (void)fprintf(file, "v %.5f %.5f %.5f\nvt %.5f %.5f\n", point.x, point.y, point.z,
                          c.left + c.width * column / p->columns,
                          c.bottom + c.height * row / p->rows);
        }
    }
    for (uint32_t row = 0; row < p->rows; row++) {
        for (uint32_t column = 0; column < p->columns; column++) {
            const uint32_t a = first_vertex + row * (p->columns + 1) + column;
            const uint32_t b = a + p->columns + 1;
            (void)fprintf(file, "f %u/%u %u/%u %u/%u %u/%u\n", a, a, a + 1, a + 1, b + 1, b + 1, b,
                          b);
        }
    }
}

void write_patches(FILE *file, const patch_list *list) {
    chart charts[MAX_PATCHES] = {{0, 0, 1, 1}};
    if (list->count > 1) {
        pack(charts, list);
    }
    uint32_t first_vertex = 1;
    for (size_t i = 0; i < list->count; i++) {
        const patch *p = &list->items[i];
        if (i == 0 || strcmp(p->name, p[-1].name) != 0) {
            (void)fprintf(file, "o %s\n", p->name);
        }
        write_patch(file, p, charts[i], first_vertex);
        first_vertex += (p->rows + 1) * (p->columns + 1);
    }
}
