#include "tools/play/scene/luts.h"

#include "core/image.h"
#include "core/maths.h"
#include "core/memory.h"

bake_lut_options play_lut_options(bake_lut_kind kind, const play_file *file) {
    bake_lut_options o = bake_lut_defaults(kind);
    if (file) {
        const bake_label *label = &file->table.label;
        o.size = file->table.values.width;
        o.multiscatter = bake_label_says(label, "multiscatter", "1");
        o.fade = (float)bake_clamp(bake_label_number(label, "fade", (double)o.fade), 1e-3, 1);
        o.lead = (float)bake_clamp(bake_label_number(label, "lead", (double)o.lead), 1e-3, 1);
    } else if (kind == BAKE_LUT_DFG) {
        o.size = 32;
    }
    return o;
}

bool play_lut_make(play_lut *lut, bake_lut_kind kind, const play_files *files, const bake_run *run,
                   bake_error *err) {
    const play_file *file = files->with_role[PLAY_DFG + kind];
    bake_lut_options options = play_lut_options(kind, file);
    options.run = *run;
    if (lut->table.texels || !file) {
        return lut->table.texels || bake_lut(&lut->table, &options, err);
    }
    bake_image *table = &lut->table;
    *table = file->table.values;
    const size_t count = (size_t)table->width * table->height;
    table->texels = bake_duplicate(table->texels, count * table->channel_count, sizeof(float), err);
    /* A multiscatter table holds bias and scale + bias, but ggx.glsl reads scale and bias. */
    for (size_t i = 0; table->texels && kind == BAKE_LUT_DFG && options.multiscatter && i < count;
         i++) {
        float *texel = bake_texel(table, i, 0);
        const float bias = texel[0];
        texel[0] = texel[1] - bias;
        texel[1] = bias;
    }
    return table->texels != NULL;
}
