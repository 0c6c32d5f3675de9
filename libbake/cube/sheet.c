#include "cube/sheet.h"

#include "core/colour.h"
#include "cube/resample.h"

enum { GAP = 8 };

#define BACKGROUND 0.1F

static void draw_cross(const bake_image *sheet, const bake_sphere *cross, size_t left, size_t top) {
    for (size_t row = 0; row < bake_sphere_row_count(cross); row++) {
        const bake_patch *patch = &cross->patches[row / cross->height];
        const float *from = bake_sphere_row_texels(cross, row);
        float *to = bake_texel(sheet, left + patch->left, top + patch->top + row % cross->height);
        for (size_t i = 0; i < 3 * (size_t)cross->width; i++) {
            to[i] = bake_to_srgb(from[i] / (1 + from[i])); /* Reinhard et al. 2002 */
        }
    }
}

bool bake_sky_sheet(bake_image *sheet, const bake_image *levels, uint32_t level_count,
                    bake_layout layout, const bake_run *run, bake_error *err) {
    const uint32_t columns = (uint32_t)ceil(sqrt(level_count));
    const uint32_t side = level_count == 1 ? 256 : 128;
    const uint32_t step_x = 4 * side + GAP;
    const uint32_t step_y = 3 * side + GAP;
    bake_sky cross;
    bake_sphere sphere;
    *sheet = (bake_image){0};
    bool ok = bake_sky_create(&cross, BAKE_LAYOUT_CROSS, side, err) &&
              bake_sphere_of(&sphere, &cross, err) &&
              bake_image_create(sheet, columns * step_x + GAP,
                                bake_ceil_div(level_count, columns) * step_y + GAP, 3, err);
    for (size_t i = 0; ok && i < 3 * (size_t)sheet->width * sheet->height; i++) {
        sheet->texels[i] = BACKGROUND;
    }
    for (uint32_t i = 0; ok && i < level_count; i++) {
        ok = bake_resample(&cross, &(bake_sky){levels[i], layout}, run, err);
        draw_cross(sheet, &sphere, GAP + i % columns * step_x, GAP + i / columns * step_y);
    }
    bake_image_free(&cross.image);
    if (!ok) {
        bake_image_free(sheet);
    }
    return ok;
}
