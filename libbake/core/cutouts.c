#include "core/cutouts.h"

#include <stdlib.h>

static size_t texel_at(float place, uint32_t size, bake_repeat repeat) {
    if (repeat == BAKE_REPEATS) {
        place -= floorf(place);
    } else if (repeat == BAKE_MIRRORS) {
        place = 1 - fabsf(place - 2 * floorf(place / 2) - 1);
    }
    return place > 0 ? (size_t)BAKE_MIN(place * (float)size, (float)size - 1) : 0;
}

bool bake_is_cut_out(const bake_cutouts *cutouts, size_t triangle, float second, float third) {
    if (!cutouts->of_triangles[triangle]) {
        return false;
    }
    const bake_cutout *item = &cutouts->items[cutouts->of_triangles[triangle] - 1];
    const bake_mask *mask = &cutouts->masks[item->mask];
    size_t place[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const float first = cutouts->uvs[triangle][0][axis];
        place[axis] = texel_at(first + second * (cutouts->uvs[triangle][1][axis] - first) +
                                   third * (cutouts->uvs[triangle][2][axis] - first),
                               axis ? mask->height : mask->width, item->repeats[axis]);
    }
    return (float)mask->opacities[place[1] * mask->width + place[0]] < item->least_opacity;
}

void bake_cutouts_free(bake_cutouts *cutouts) {
    for (size_t i = 0; i < cutouts->mask_count; i++) {
        free(cutouts->masks[i].opacities);
    }
    free(cutouts->masks);
    free(cutouts->items);
    free(cutouts->of_triangles);
    free((void *)cutouts->uvs);
    *cutouts = (bake_cutouts){0};
}
