#include "tools/play/effects/fibre_tables.h"

#include "jobs/hair/presets.h"

#include <string.h>

static float scaled(float value, double factor, double least, double most) {
    return (float)bake_clamp((double)value * factor, least, most);
}

static bake_fibre with_knobs(bake_fibre f, const play_view *view) {
    const uint32_t preset = (uint32_t)play_view_knob(view, "preset");
    if (preset) {
        hair_apply_preset(&f, preset - 1);
    }
    f.ior = 1 + scaled(f.ior - 1, play_view_knob(view, "refraction"), 0.001, 2);
    for (size_t i = 0; i < 3; i++) {
        f.absorption[i] = scaled(f.absorption[i], play_view_knob(view, "pigment"), 0, 99);
        f.shift_radians[i] = scaled(f.shift_radians[i], play_view_knob(view, "shift"),
                                    -30 * PLAY_DEGREE, 30 * PLAY_DEGREE);
        f.width_radians[i] = scaled(f.width_radians[i], play_view_knob(view, "width"),
                                    0.5 * PLAY_DEGREE, 60 * PLAY_DEGREE);
        f.strength[i] = scaled(f.strength[i],
                               play_view_knob(view, (const char *[]){"r", "tt", "trt"}[i]), 0, 10);
    }
    return f;
}

/* Copies a file's texels over the baked ones as they are stored, and keeps their scales. */
static void lay_file(play_fibre_tables *t, const bake_image *tables, const bake_table *file) {
    const bake_hair_table which = bake_hair_table_of_label(&file->label);
    const bake_image *image = &file->values;
    float *out = bake_hair_table_of(tables, which % BAKE_HAIR_TABLES).texels;
    for (size_t i = 0; i < (size_t)image->width * image->height; i++) {
        memcpy(out + 4 * i, bake_texel(image, i, 0), image->channel_count * sizeof *out);
    }
    double scales[BAKE_HAIR_SCALES];
    const bool is_scaled =
        file->is_integer && bake_label_numbers(scales, BAKE_HAIR_SCALES, &file->label, "scale");
    const bake_hair_table owners[BAKE_HAIR_SCALES] = {BAKE_TABLE_M, BAKE_TABLE_N, BAKE_TABLE_N,
                                                      BAKE_TABLE_N_TRT};
    for (size_t i = 0; i < BAKE_HAIR_SCALES; i++) {
        if (which == BAKE_HAIR_TABLES || which == owners[i]) {
            t->scales[i] = is_scaled ? (float)scales[i] : 1;
        }
    }
}

bool play_fibre_tables_update(play_fibre_tables *tables, const play_stage *stage,
                              const play_view *view, bake_error *err) {
    const play_files *files = &stage->files;
    const play_file *first = files->with_role[PLAY_HAIR];
    play_fibre_tables t = {first ? bake_fibre_of_label(&first->table.label) : bake_fibre_defaults(),
                           bake_hair_defaults(), .scales = {1, 1, 1, 1}};
    t.options.run = stage->run;
    if (first) {
        t.options.size = first->table.values.width;
        t.options.phi_axis = play_hair_axis(first);
    }
    t.fibre = view ? with_knobs(t.fibre, view) : t.fibre;
    t.label = bake_hair_label(&t.fibre, t.options.phi_axis, BAKE_HAIR_TABLES);
    if (strcmp(t.label.text, tables->label.text) == 0) {
        return true;
    }
    bake_image image;
    if (!bake_hair_tables(&image, &t.fibre, &t.options, err)) {
        return false;
    }
    for (const play_file *f = files->items; f < files->items + files->count; f++) {
        if (f->role == PLAY_HAIR && strcmp(t.label.text, play_hair_label(f).text) == 0) {
            lay_file(&t, &image, &f->table);
        }
    }
    play_bind_table(&t.texture, &image);
    bake_image_free(&image);
    glDeleteTextures(1, &tables->texture);
    *tables = t;
    return play_gl_check(err);
}
