#include "formats/baked/hair_tables.h"

#include <stdio.h>
#include <string.h>

#define DEGREE (BAKE_PI / 180)

static const char *const table_names[] = {"m", "n", "n-trt", "all"};

/* One of a fibre's members, as a key of the label. */
typedef struct member {
    const char *key;
    float *values;
    size_t count;
    /* The label holds the value divided by `unit`, and rounded to a multiple of `step`. */
    double unit, step;
} member;

enum { MEMBERS = 8 };

static void list_members(member members[MEMBERS], bake_fibre *f) {
    const member all[MEMBERS] = {{"ior", &f->ior, 1, 1, 1e-3},
                                 {"absorption", f->absorption, 3, 1, 1e-3},
                                 {"shift", f->shift_radians, 3, DEGREE, 0.01},
                                 {"width", f->width_radians, 3, DEGREE, 0.01},
                                 {"strength", f->strength, 3, 1, 0.01},
                                 {"eccentricity", &f->eccentricity, 1, 1, 0.01},
                                 {"glint", &f->glint_radians, 1, DEGREE, 0.01},
                                 {"blur", &f->blur_radians, 1, DEGREE, 0.01}};
    for (size_t i = 0; i < MEMBERS; i++) {
        members[i] = all[i];
    }
}

bake_label bake_hair_label(const bake_fibre *fibre, bake_phi_axis axis, bake_hair_table table) {
    bake_label label = bake_label_of(BAKE_KIND_HAIR);
    bake_label_add(&label, "table=%s model=%s phi=%s", table_names[table],
                   fibre->model == BAKE_HAIR_DEON ? "deon" : "marschner",
                   axis == BAKE_PHI_LINEAR ? "linear" : "cos");
    bake_fibre copy = *fibre;
    member members[MEMBERS];
    list_members(members, &copy);
    for (const member *m = members; m < members + MEMBERS; m++) {
        double n[3] = {0};
        for (size_t i = 0; i < m->count; i++) {
            n[i] = round((double)m->values[i] / m->unit / m->step) * m->step + 0.0;
        }
        char pair[sizeof label.text];
        (void)snprintf(pair, sizeof pair, m->count == 1 ? "%s=%g" : "%s=%g,%g,%g", m->key, n[0],
                       n[1], n[2]);
        /* A fibre that was read from a file's label may hold numbers of any length. */
        if (strlen(label.text) + 1 + strlen(pair) < sizeof label.text) {
            bake_label_add(&label, "%s", pair);
        }
    }
    return label;
}

bake_fibre bake_fibre_of_label(const bake_label *label) {
    bake_fibre fibre = bake_fibre_defaults();
    fibre.model = bake_label_says(label, "model", "deon") ? BAKE_HAIR_DEON : BAKE_HAIR_MARSCHNER;
    member members[MEMBERS];
    list_members(members, &fibre);
    for (const member *m = members; m < members + MEMBERS; m++) {
        double n[3];
        const bool is_given = bake_label_numbers(n, m->count, label, m->key);
        for (size_t i = 0; is_given && i < m->count; i++) {
            m->values[i] = (float)(bake_clamp(n[i], -1e9, 1e9) * m->unit);
        }
    }
    return fibre;
}

bake_hair_table bake_hair_table_of_label(const bake_label *label) {
    bake_hair_table table = BAKE_TABLE_M;
    while (table < BAKE_HAIR_TABLES && !bake_label_says(label, "table", table_names[table])) {
        table++;
    }
    return table;
}

size_t bake_hair_scale_of(bake_hair_table table, const bake_image *image, size_t texel,
                          size_t channel) {
    const size_t own =
        table < BAKE_HAIR_TABLES ? table : texel / image->width * BAKE_HAIR_TABLES / image->height;
    /* For each table, the scale of its RGB and the scale of its alpha. */
    const size_t scales[BAKE_HAIR_TABLES][2] = {
        {0, BAKE_HAIR_SCALES}, {1, 2}, {3, BAKE_HAIR_SCALES}};
    return scales[own][channel == 3];
}

void bake_hair_apply_scales(const bake_image *image, bake_hair_table table,
                            const double scales[BAKE_HAIR_SCALES], int power) {
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        for (size_t c = 0; c < image->channel_count; c++) {
            const size_t which = bake_hair_scale_of(table, image, i, c);
            float *value = bake_texel(image, i, 0) + c;
            *value = which == BAKE_HAIR_SCALES
                         ? *value
                         : (float)(power > 0 ? (double)*value * scales[which]
                                             : (double)*value / scales[which]);
        }
    }
}

void bake_hair_unpack(const bake_table *table) {
    double scales[BAKE_HAIR_SCALES];
    if (table->is_integer && bake_label_says(&table->label, "kind", BAKE_KIND_HAIR) &&
        bake_label_numbers(scales, BAKE_HAIR_SCALES, &table->label, "scale")) {
        bake_hair_apply_scales(&table->values, bake_hair_table_of_label(&table->label), scales, 1);
    }
}
