#include "core/error.h"
#include "core/image.h"
#include "core/maths.h"
#include "core/parallel.h"
#include "height/levels.h"

/* The tiles come first, in the order of the channels that look into them. */
enum { LEFT, RIGHT, ABOVE, BELOW, OWN, MAPS };

typedef struct level {
    const bake_surround_options *options;
    /* A tile that is absent has no texels. */
    bake_image maps[MAPS];
    /* Those of the maps that were made here. */
    bake_image made[MAPS];
    bool overlap;
    /* A difference of two heights, times these, is the slope towards red and towards green. */
    double slopes[2];
    bake_image *surround, *normal;
} level;

bake_surround_options bake_surround_defaults(void) {
    return (bake_surround_options){.level_count = 1, .height_scale = 16};
}

/* The map that lies beyond a side, and the column or row of it that comes first. */
static const bake_image *beyond(size_t *index, const level *l, size_t side) {
    const bake_edge wrap = l->options->wrap;
    const bake_image *map = &l->maps[l->maps[side].texels ? side : OWN];
    const bool goes_on = l->maps[side].texels || wrap == BAKE_EDGE_REPEAT;
    const size_t last = (side < ABOVE ? map->width : map->height) - 1;
    const size_t skipped =
        BAKE_MIN((size_t)(goes_on ? l->overlap : wrap == BAKE_EDGE_MIRROR), last);
    *index = goes_on == (side == LEFT || side == ABOVE) ? last - skipped : skipped;
    return map;
}

static void pack_row(void *context, size_t y) {
    const level *l = context;
    const bake_image *own = &l->maps[OWN];
    const float *edges[OWN];
    for (size_t side = 0; side < OWN; side++) {
        size_t index = 0;
        const bake_image *map = beyond(&index, l, side);
        edges[side] = side < ABOVE ? bake_texel(map, index, y) : bake_texel(map, 0, index);
    }
    const size_t width = own->width;
    const float *row = bake_texel(own, 0, y);
    const float *above = y > 0 ? row - width : edges[ABOVE];
    const float *below = y + 1 < own->height ? row + width : edges[BELOW];
    for (size_t x = 0; x < width; x++) {
        const float four[4] = {x > 0 ? row[x - 1] : *edges[LEFT],
                               x + 1 < width ? row[x + 1] : *edges[RIGHT], above[x], below[x]};
        for (size_t c = 0; l->surround && c < 4; c++) {
            l->surround->texels[4 * (y * width + x) + c] = four[c];
        }
        if (l->normal) {
            vec3_store(
                l->normal->texels + 3 * (y * width + x),
                vec3_unit((vec3){((double)four[LEFT] - (double)four[RIGHT]) * l->slopes[0],
                                 ((double)four[BELOW] - (double)four[ABOVE]) * l->slopes[1], 1}));
        }
    }
}

/* A smaller level's texels no longer coincide with a neighbour's. */
static bool descend(level *l, bake_error *err) {
    for (size_t i = 0; i < MAPS; i++) {
        bake_image half = {0};
        if (l->maps[i].texels && !bake_heights_halve(&half, &l->maps[i], &l->options->run, err)) {
            return false;
        }
        bake_image_free(&l->made[i]);
        l->maps[i] = l->made[i] = half;
    }
    l->overlap = false;
    return true;
}

static bool check_grey(const bake_image *image, const char *name, bake_error *err) {
    if (!bake_image_check(image, name, err)) {
        return false;
    }
    return image->channel_count == 1 ||
           BAKE_FAIL(err, UNSUPPORTED, "%s needs 1 channel, not %u", name, image->channel_count);
}

static bool check_tile(const bake_image *heights, const bake_surround_options *o, size_t side,
                       bake_error *err) {
    static const char *const names[OWN] = {"the tile to the left", "the tile to the right",
                                           "the tile above", "the tile below"};
    const bake_image *tile = o->tiles[side];
    if (o->growth) {
        return BAKE_FAIL(err, USAGE, "growth cannot be used with tiles");
    }
    if (!check_grey(tile, names[side], err)) {
        return false;
    }
    const bool fits =
        side < ABOVE ? tile->height == heights->height : tile->width == heights->width;
    return fits || BAKE_FAIL(err, UNSUPPORTED, "%s is %ux%u, which does not fit %ux%u", names[side],
                             tile->width, tile->height, heights->width, heights->height);
}

static bool check(const bake_image *heights, const bake_surround_options *o, bake_error *err) {
    if (!check_grey(heights, "the height map", err) ||
        (o->growth && !check_grey(o->growth, "the growth map", err))) {
        return false;
    }
    for (size_t side = 0; side < OWN; side++) {
        if (o->tiles[side] && !check_tile(heights, o, side, err)) {
            return false;
        }
    }
    const uint32_t side = BAKE_MAX(heights->width, heights->height);
    if (o->level_count < 1 || o->level_count > 32 || side >> (o->level_count - 1) == 0) {
        bake_error_set(err, o->level_count ? BAKE_ERROR_UNSUPPORTED : BAKE_ERROR_USAGE,
                       "%ux%u cannot have %u levels", heights->width, heights->height,
                       o->level_count);
        return false;
    }
    return (o->wrap <= BAKE_EDGE_MIRROR && isfinite(o->time + o->height_scale)) ||
           BAKE_FAIL(err, USAGE, "wrap, time or height_scale is out of range");
}

/* Free its images even after a failure. */
static bool pack_level(level *l, const bake_image *heights, bake_steps *steps, bake_error *err) {
    const bake_image *own = &l->maps[OWN];
    const double half = (double)l->options->height_scale / 2;
    l->slopes[0] = half * own->width / heights->width;
    l->slopes[1] = (l->options->flip_green ? -half : half) * own->height / heights->height;
    bake_image *const outputs[2] = {l->surround, l->normal};
    bool ok = true;
    for (uint32_t i = 0; i < 2; i++) {
        if (outputs[i]) {
            *outputs[i] = (bake_image){0};
            ok = ok && bake_image_create(outputs[i], own->width, own->height, 4 - i, err);
        }
    }
    ok = ok && bake_steps_for(steps, own->height, pack_row, l, err);
    /* The first level is most of the work. */
    steps->step_count = 0;
    return ok;
}

static void free_levels(bake_image *levels, size_t count) {
    for (size_t i = 0; levels && i < count; i++) {
        bake_image_free(&levels[i]);
    }
}

bool bake_surround(bake_image *surrounds, bake_image *normals, const bake_image *heights,
                   const bake_surround_options *options, bake_error *err) {
    if (surrounds == normals) {
        return BAKE_FAIL(err, USAGE, "surrounds and normals are both NULL, or are one array");
    }
    if (!BAKE_GIVEN(options, err) || !check(heights, options, err)) {
        return false;
    }
    level l = {options, .overlap = options->overlap};
    bool ok = !options->growth || bake_heights_grow(&l.made[OWN], heights, options, err);
    for (size_t side = 0; side < OWN; side++) {
        l.maps[side] = options->tiles[side] ? *options->tiles[side] : (bake_image){0};
    }
    l.maps[OWN] = options->growth ? l.made[OWN] : *heights;
    bake_steps steps = {options->run, heights->height};
    uint32_t count = 0;
    while (ok && count < options->level_count) {
        l.surround = surrounds ? &surrounds[count] : NULL;
        l.normal = normals ? &normals[count] : NULL;
        ok = pack_level(&l, heights, &steps, err);
        count++;
        ok = ok && (count == options->level_count || descend(&l, err));
    }
    free_levels(surrounds, ok ? 0 : count);
    free_levels(normals, ok ? 0 : count);
    free_levels(l.made, MAPS);
    return ok;
}
