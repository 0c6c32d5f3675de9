#include "core/error.h"
#include "core/image.h"
#include "core/parallel.h"
#include "lut/functions.h"
#include "shading/caps.h"

#include <stdlib.h>

typedef struct filling {
    const bake_lut_options *options;
    const bake_image *table;
    bake_dfg_spiral spiral;
} filling;

bake_lut_options bake_lut_defaults(bake_lut_kind kind) {
    const uint32_t usual = kind == BAKE_LUT_PAINT ? 64 : 128;
    return (bake_lut_options){kind, kind == BAKE_LUT_CAPS ? 32 : usual, .fade = 0.05F,
                              .lead = 0.25F};
}

/* As a part of the smaller cap it is smooth in these three; the rows crowd where the caps are alike
 * or near a hemisphere. The first and last texels lie on 0 and 1, so that no light leaks. */
static vec3 caps_at(size_t x, size_t row, size_t size) {
    const size_t slice = row / size;
    const double last = (double)size - 1;
    /* Smaller caps than these differ little, and would be lost to rounding. */
    const double larger = BAKE_PI / 2 * fmax(1 - pow((double)slice / last, 2), 0.05);
    const double smaller = larger * fmax(1 - pow((double)(row % size) / last, 2), 0.004);
    const double apart = larger + smaller * (1 - 2 * (double)x / last);
    const double part =
        x == 0 || x + 1 == size
            ? x > 0
            : bake_cap_overlap(BAKE_OVERLAP_EXACT, larger, smaller, apart) / bake_cap_area(smaller);
    return (vec3){part, part, part};
}

static vec3 value_at(const filling *f, size_t column, size_t row) {
    const bake_lut_options *o = f->options;
    const double x = ((double)column + 0.5) / o->size;
    const double y = ((double)row + 0.5) / o->size;
    if (o->kind == BAKE_LUT_DFG) {
        const vec3 terms = bake_dfg_at(&f->spiral, x, y);
        return o->multiscatter ? (vec3){terms.y, terms.x + terms.y, terms.z} : terms;
    }
    if (o->kind == BAKE_LUT_CAPS) {
        return caps_at(column, row, o->size);
    }
    return (o->kind == BAKE_LUT_PAINT ? bake_paint_at : bake_rust_at)(o, x, y);
}

static void fill_row(void *context, size_t y) {
    const filling *f = context;
    for (size_t x = 0; x < f->table->width; x++) {
        vec3_store(bake_texel(f->table, x, y), value_at(f, x, y));
    }
}

bool bake_lut(bake_image *table, const bake_lut_options *options, bake_error *err) {
    if (!BAKE_GIVEN(table, err)) {
        return false;
    }
    *table = (bake_image){0};
    if (!BAKE_GIVEN(options, err)) {
        return false;
    }
    const bake_lut_options *o = options;
    const uint32_t most = o->kind == BAKE_LUT_CAPS ? 128 : 4096;
    if (o->size < 2 || o->size > most) {
        return BAKE_FAIL(err, USAGE, "this table's size must be from 2 to %u, not %u", most,
                         o->size);
    }
    if (o->kind > BAKE_LUT_CAPS || !(o->fade > 0 && o->lead > 0)) {
        return BAKE_FAIL(err, USAGE, "no such kind, or a fade or a lead that is not above 0");
    }
    filling *f = bake_paint_check(o, err) ? bake_alloc(1, sizeof *f, err) : NULL;
    bool ok = f && bake_image_create(table, o->size,
                                     o->size * (o->kind == BAKE_LUT_CAPS ? o->size : 1), 3, err);
    if (ok) {
        f->options = o;
        f->table = table;
        bake_dfg_spiral_init(&f->spiral);
        ok = bake_steps_for(&(bake_steps){o->run, table->height}, table->height, fill_row, f, err);
    }
    if (!ok) {
        bake_image_free(table);
    }
    free(f);
    return ok;
}
