#include "compare/compare.h"

#include "core/image.h"
#include "core/mesh.h"

enum { VIEW_SIZE = 512, DOT_RADIUS = 2, VIEW_MARGIN = 16 };

/* From 0 to 1, or 2 for what is not a number. */
static float heat_at(const bake_image *a, const bake_image *b, size_t texel,
                     bake_heat_scale scale) {
    double worst = 0;
    for (uint32_t c = 0; c < a->channel_count; c++) {
        const double difference = bake_difference_at(
            a, b, (bake_measure){.channel = c, .relative = scale.relative}, texel);
        if (!isfinite(difference)) {
            return 2;
        }
        worst = BAKE_MAX(worst, difference);
    }
    return (float)bake_clamp(worst / scale.white, 0, 1);
}

/* A negative heat is the background. */
static void paint(float *rgb, float heat) {
    for (size_t c = 0; c < 3; c++) {
        const float ramp = (float)bake_clamp(3 * (double)heat - (double)c, 0, 1);
        rgb[c] = heat < 0 ? 0.3F : (heat > 1 ? (float)(c > 0) : ramp);
    }
}

bool bake_heat_map(bake_image *heat, const bake_image *a, const bake_image *b,
                   bake_heat_scale scale, bake_error *err) {
    if (!bake_image_create(heat, a->width, a->height, 3, err)) {
        return false;
    }
    for (size_t i = 0; i < (size_t)a->width * a->height; i++) {
        paint(bake_texel(heat, i, 0), heat_at(a, b, i, scale));
    }
    return true;
}

/* u and v run from -1 to 1. The hottest dot stays on top, so no difference is hidden. */
static void draw_dot(const bake_image *heat, size_t view, double u, double v, float value) {
    const double middle = VIEW_SIZE / 2.0;
    const size_t x =
        view * VIEW_SIZE + (size_t)(middle + bake_clamp(u, -1, 1) * (middle - VIEW_MARGIN));
    const size_t y = (size_t)(middle - bake_clamp(v, -1, 1) * (middle - VIEW_MARGIN));
    for (size_t row = y - DOT_RADIUS; row <= y + DOT_RADIUS; row++) {
        for (size_t column = x - DOT_RADIUS; column <= x + DOT_RADIUS; column++) {
            float *texel = bake_texel(heat, column, row);
            *texel = BAKE_MAX(*texel, value);
        }
    }
}

bool bake_heat_views(bake_image *heat, const bake_image *a, const bake_image *b,
                     uint32_t position_channel, bake_heat_scale scale, bake_error *err) {
    if (!bake_image_create(heat, 3 * VIEW_SIZE, VIEW_SIZE, 3, err)) {
        return false;
    }
    const size_t texel_count = (size_t)heat->width * heat->height;
    for (size_t i = 0; i < texel_count; i++) {
        *bake_texel(heat, i, 0) = -1;
    }
    bake_bounds bounds = bake_bounds_empty();
    for (size_t v = 0; v < (size_t)a->width * a->height; v++) {
        bake_bounds_add(&bounds, vec3_load(bake_texel(a, v, 0) + position_channel));
    }
    const vec3 half = vec3_scale(vec3_sub(bounds.high, bounds.low), 0.5);
    const double zoom = 1 / BAKE_MAX(half.x, BAKE_MAX(half.y, half.z));
    for (size_t v = 0; v < (size_t)a->width * a->height; v++) {
        const vec3 position = vec3_load(bake_texel(a, v, 0) + position_channel);
        const vec3 p = vec3_scale(vec3_sub(position, vec3_add(bounds.low, half)), zoom);
        const float value = heat_at(a, b, v, scale);
        draw_dot(heat, 0, p.x, p.y, value);
        draw_dot(heat, 1, -p.z, p.y, value);
        draw_dot(heat, 2, p.x, -p.z, value);
    }
    for (size_t i = 0; i < texel_count; i++) {
        paint(bake_texel(heat, i, 0), *bake_texel(heat, i, 0));
    }
    return true;
}
