#include "occlusion/directions.h"

#include "core/error.h"

#include <stdlib.h>

/* Direction i of the whole lattice lies at i * (golden + k) / 16 turns, so every 16th one makes a
 * golden spiral for any whole k. With k = 3 the whole is as even as a golden spiral too: on
 * random caps, its error is within 6 % of one from 16 to 4096 directions. */
#define LATTICE_TURNS ((BAKE_GOLDEN_TURNS + 3) / BAKE_PHASES)

static void set_turn(float cosine_and_sine[2], double turns) {
    cosine_and_sine[0] = (float)cos(2 * BAKE_PI * fmod(turns, 1));
    cosine_and_sine[1] = (float)sin(2 * BAKE_PI * fmod(turns, 1));
}

typedef float direction[3];

/* No two directions have the same z, so the order is total and any qsort gives the same. */
static int compare_on(const float *a, const float *b, size_t axis) {
    const size_t deciding = a[axis] == b[axis] ? 2 : axis;
    return (a[deciding] > b[deciding]) - (a[deciding] < b[deciding]);
}

static int compare_x(const void *a, const void *b) {
    return compare_on(a, b, 0);
}

static int compare_y(const void *a, const void *b) {
    return compare_on(a, b, 1);
}

static int compare_z(const void *a, const void *b) {
    return compare_on(a, b, 2);
}

static void sort_along_widest_axis(direction *list, size_t count) {
    bake_bounds bounds = bake_bounds_empty();
    for (size_t i = 0; i < count; i++) {
        bake_bounds_add(&bounds, vec3_load(list[i]));
    }
    const vec3 size = vec3_sub(bounds.high, bounds.low);
    const bool flat = size.z < BAKE_MAX(size.x, size.y);
    qsort(list, count, sizeof *list, flat ? (size.x > size.y ? compare_x : compare_y) : compare_z);
}

/* Sorts the directions into the order of a k-d tree's leaves, so that each run of 16 is a compact
 * patch of the hemisphere. */
static void cluster(direction *list, size_t count) {
    size_t run = BAKE_LANES;
    while (run < count) {
        run *= 2;
    }
    for (; run > BAKE_LANES; run /= 2) {
        for (size_t first = 0; first < count; first += run) {
            sort_along_widest_axis(list + first, BAKE_MIN(run, count - first));
        }
    }
}

/* Puts the first directions of `list` in a bundle. The lanes are shuffled, since each may start
 * from a different triangle round a vertex. */
static void fill_bundle(bake_bundle *bundle, direction *list, size_t count, uint32_t seed) {
    uint8_t order[BAKE_LANES];
    bake_shuffle(order, BAKE_LANES, seed);
    for (size_t i = 0; i < BAKE_LANES; i++) {
        for (size_t axis = 0; axis < 3; axis++) {
            bundle->direction[axis][order[i]] = list[i < count ? i : 0][axis];
        }
        bundle->used[order[i]] = i < count ? 1.0F : 0.0F;
    }
}

bool bake_directions_create(bake_directions *directions, uint32_t count, bake_error *err) {
    directions->bundle_count = bake_ceil_div(count, BAKE_LANES);
    directions->spiral = bake_alloc(2 * (size_t)count, sizeof *directions->spiral, err);
    directions->bundles = bake_alloc(directions->bundle_count, sizeof *directions->bundles, err);
    direction *list = bake_alloc(count, sizeof *list, err);
    if (!directions->spiral || !directions->bundles || !list) {
        free(list);
        bake_directions_free(directions);
        return false;
    }
    for (uint32_t i = 0; i < 2 * count; i++) {
        set_turn(directions->spiral[i], i * BAKE_GOLDEN_TURNS);
    }
    for (uint32_t i = 0; i < BAKE_PHASES; i++) {
        set_turn(directions->phase_turns[i], i * LATTICE_TURNS);
    }
    for (uint32_t i = 0; i < count; i++) {
        list[i][2] = ((float)i + 0.5F) / (float)count;
        list[i][0] = sqrtf(1 - list[i][2] * list[i][2]) * directions->spiral[i][0];
        list[i][1] = sqrtf(1 - list[i][2] * list[i][2]) * directions->spiral[i][1];
    }
    cluster(list, count);
    for (uint32_t b = 0; b < directions->bundle_count; b++) {
        const size_t first = (size_t)b * BAKE_LANES;
        fill_bundle(&directions->bundles[b], list + first, count - first, b);
    }
    free(list);
    return true;
}

void bake_directions_free(bake_directions *directions) {
    free(directions->spiral);
    free(directions->bundles);
    *directions = (bake_directions){0};
}
