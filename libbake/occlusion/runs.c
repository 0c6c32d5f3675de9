#include "occlusion/runs.h"

#include "core/error.h"
#include "occlusion/tile.h"

/* A share traces a rim round each of its runs too, which favours few runs. But texels differ in
 * cost from place to place, which favours many. */
enum { LEAST_TEXELS_IN_RUN = 128 * BAKE_TILE_TEXELS, MOST_RUNS_IN_SHARE = 16 };

/* Gives the column and row at a step of the Hilbert curve over a square whose side is a power of
 * 2. */
static void place_on_curve(size_t place[2], size_t step, size_t side) {
    place[0] = place[1] = 0;
    for (size_t size = 1; size < side; size *= 2, step /= 4) {
        const size_t right = step >> 1 & 1;
        const size_t lower = (step ^ right) & 1;
        if (!lower) {
            const size_t x = place[0];
            place[0] = right ? size - 1 - place[1] : place[1];
            place[1] = right ? size - 1 - x : x;
        }
        place[0] += size * right;
        place[1] += size * lower;
    }
}

uint32_t *bake_tile_runs(size_t *run_count, const bake_atlas *atlas, uint32_t share_count,
                         bake_error *err) {
    const size_t columns = bake_ceil_div(atlas->width, BAKE_TILE);
    const size_t rows = bake_ceil_div(atlas->height, BAKE_TILE);
    uint32_t *runs = bake_alloc(columns * rows, sizeof *runs, err);
    uint64_t total = 0;
    for (size_t y = 0; runs && y < atlas->height; y++) {
        for (size_t x = 0; x < atlas->width; x++) {
            const bool is_covered = atlas->owners[y * atlas->width + x] != 0;
            runs[y / BAKE_TILE * columns + x / BAKE_TILE] += is_covered;
            total += is_covered;
        }
    }
    *run_count =
        share_count *
        BAKE_MAX(BAKE_MIN(total / share_count / LEAST_TEXELS_IN_RUN, MOST_RUNS_IN_SHARE), 1);
    size_t side = 1;
    while (side < BAKE_MAX(columns, rows)) {
        side *= 2;
    }
    for (size_t step = 0, before = 0; runs && step < side * side; step++) {
        size_t place[2];
        place_on_curve(place, step, side);
        if (place[0] < columns && place[1] < rows) {
            uint32_t *run = &runs[place[1] * columns + place[0]];
            const size_t count = *run;
            *run = count && total ? (uint32_t)((before + count / 2) * *run_count / total)
                                  : BAKE_NO_INDEX;
            before += count;
        }
    }
    return runs;
}
