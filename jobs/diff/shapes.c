/* What two files must share before their values can be compared. */
#include "core/image.h"
#include "formats/image/sky.h"
#include "jobs/diff/work.h"

#include <string.h>

static void describe_channels(bake_bytes *out, const bake_table *table) {
    for (uint32_t c = 0; c < table->values.channel_count; c++) {
        bake_bytes_print(out, "%s%s", c ? " " : "", table->channels[c]);
    }
}

/* Puts b's channels in a's order, or fails if they are not the same ones. */
static bool align_channels(bake_table *b, const bake_table *a) {
    const uint32_t count = a->values.channel_count;
    int sources[BAKE_MAX_CHANNELS];
    bool in_order = true;
    if (b->values.channel_count != count) {
        return false;
    }
    for (uint32_t c = 0; c < count; c++) {
        sources[c] = strcmp(a->channels[c], b->channels[c]) == 0
                         ? (int)c
                         : bake_table_find(b, a->channels[c]);
        in_order = in_order && sources[c] == (int)c;
        if (sources[c] < 0 || bake_table_find(a, b->channels[c]) < 0) {
            return false;
        }
    }
    for (size_t i = 0; !in_order && i < (size_t)b->values.width * b->values.height; i++) {
        float *texel = bake_texel(&b->values, i, 0);
        float stored[BAKE_MAX_CHANNELS];
        memcpy(stored, texel, count * sizeof *texel);
        for (uint32_t c = 0; c < count; c++) {
            texel[c] = stored[sources[c]];
        }
    }
    return true;
}

static bool check_facts(const bake_table *a, const bake_table *b, bake_error *why) {
    if (a->fact_count != b->fact_count) {
        return BAKE_FAIL(why, UNSUPPORTED, "one is a %s file and the other a %s", a->format,
                         b->format);
    }
    for (size_t i = 0; i < a->fact_count; i++) {
        if (a->facts[i].count != b->facts[i].count || a->facts[i].digest != b->facts[i].digest) {
            return BAKE_FAIL(why, UNSUPPORTED, "the %s differ", a->facts[i].name);
        }
    }
    return true;
}

bool diff_check_shapes(bake_table *a, bake_table *b, bake_error *why) {
    const bake_image *first = &a->values;
    const bake_image *second = &b->values;
    if (a->is_mesh != b->is_mesh) {
        return BAKE_FAIL(why, UNSUPPORTED, "one is a mesh and the other an image");
    }
    if (first->width != second->width || (first->height != second->height && !a->is_mesh)) {
        return a->is_mesh ? BAKE_FAIL(why, UNSUPPORTED, "the vertex counts differ: %u and %u",
                                      first->width, second->width)
                          : BAKE_FAIL(why, UNSUPPORTED, "the sizes differ: %ux%u and %ux%u",
                                      first->width, first->height, second->width, second->height);
    }
    if (a->mip_count != b->mip_count) {
        return BAKE_FAIL(why, UNSUPPORTED, "the level counts differ: %u and %u", a->mip_count + 1,
                         b->mip_count + 1);
    }
    bake_layout layouts[2];
    if (bake_table_layout(&layouts[0], a) && bake_table_layout(&layouts[1], b) &&
        layouts[0] != layouts[1]) {
        return BAKE_FAIL(why, UNSUPPORTED, "the layouts differ: %s and %s",
                         bake_layout_name(layouts[0]), bake_layout_name(layouts[1]));
    }
    if (!bake_bytes_equal(&a->faces, &b->faces)) {
        return BAKE_FAIL(why, UNSUPPORTED, "the faces differ");
    }
    if (!check_facts(a, b, why)) {
        return false;
    }
    if (!align_channels(b, a)) {
        bake_bytes names = {0};
        describe_channels(&names, a);
        bake_bytes_print(&names, ", and ");
        describe_channels(&names, b);
        bake_error_set(why, BAKE_ERROR_UNSUPPORTED, "the channels differ: %s",
                       names.failed ? "" : (const char *)names.data);
        bake_bytes_free(&names);
        return false;
    }
    return true;
}
