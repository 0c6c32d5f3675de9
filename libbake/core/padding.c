/* The exact nearest-texel transform of Felzenszwalb and Huttenlocher 2012, Distance Transforms of
 * Sampled Functions: the nearest row in each column, then a lower envelope along each row. */
#include "core/padding.h"

#include "core/error.h"
#include "core/image.h"
#include "core/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { STRIP_COLUMNS = 256, BAND_ROWS = 16 };

/* Stands for no row, and is further from every row than any other row is. */
#define FAR_ROW (4 * BAKE_MAX_IMAGE_SIZE)

typedef struct padder {
    const bake_padded_image *images;
    size_t image_count;
    bake_atlas *atlas;
    uint32_t padding;
    atomic_bool out_of_memory;
} padder;

/* Replaces each owner with the nearest covered row of its column. */
BAKE_VECTORISED static void sweep_columns(bake_atlas *atlas, size_t first, size_t count) {
    int32_t above[STRIP_COLUMNS];
    int32_t below[STRIP_COLUMNS];
    for (size_t x = 0; x < count; x++) {
        above[x] = below[x] = FAR_ROW;
    }
    for (int32_t y = 0; y < (int32_t)atlas->height; y++) {
        uint32_t *row = atlas->owners + (size_t)y * atlas->width + first;
#pragma omp simd
        for (size_t x = 0; x < count; x++) {
            above[x] = row[x] ? y : above[x];
            row[x] = (uint32_t)above[x];
        }
    }
    for (int32_t y = (int32_t)atlas->height - 1; y >= 0; y--) {
        uint32_t *row = atlas->owners + (size_t)y * atlas->width + first;
#pragma omp simd
        for (size_t x = 0; x < count; x++) {
            const int32_t up = (int32_t)row[x];
            below[x] = up == y ? y : below[x];
            row[x] = (uint32_t)(below[x] - y < abs(y - up) ? below[x] : up);
        }
    }
}

static void find_rows(void *context, size_t strip) {
    const padder *p = context;
    const size_t first = strip * STRIP_COLUMNS;
    sweep_columns(p->atlas, first, BAKE_MIN(STRIP_COLUMNS, p->atlas->width - first));
}

/* The squared distance to one column's nearest texel is x^2 - 2 x column + height. */
typedef struct parabola {
    int64_t column;
    int64_t height;
} parabola;

/* Whether b, between a and c, is nowhere the lowest. */
static bool is_hidden(parabola a, parabola b, parabola c) {
    return (c.height - b.height) * (b.column - a.column) <=
           (b.height - a.height) * (c.column - b.column);
}

static size_t lower_envelope(parabola *envelope, const uint32_t *rows, int64_t width, int64_t y) {
    size_t count = 0;
    for (int64_t x = 0; x < width; x++) {
        const bool amid_covered =
            rows[x] == y && x > 0 && rows[x - 1] == y && x + 1 < width && rows[x + 1] == y;
        if (rows[x] == FAR_ROW || amid_covered) {
            continue;
        }
        const parabola next = {x, x * x + (rows[x] - y) * (rows[x] - y)};
        while (count >= 2 && is_hidden(envelope[count - 2], envelope[count - 1], next)) {
            count--;
        }
        envelope[count++] = next;
    }
    return count;
}

static void fill_row(const padder *p, parabola *envelope, int64_t y) {
    const int64_t width = p->atlas->width;
    const uint32_t *rows = p->atlas->owners + y * width;
    const size_t count = lower_envelope(envelope, rows, width, y);
    const parabola *at = envelope;
    for (int64_t x = 0; x < width; x++) {
        if (rows[x] == y) {
            continue;
        }
        while (at + 1 < envelope + count &&
               at[1].height - at[0].height < 2 * x * (at[1].column - at[0].column)) {
            at++;
        }
        const bool reached = count > 0 && llabs(at->column - x) <= p->padding &&
                             llabs(rows[at->column] - y) <= p->padding;
        for (size_t i = 0; i < p->image_count; i++) {
            const bake_image *image = p->images[i].image;
            const float *from = reached ? bake_texel(image, (size_t)at->column, rows[at->column])
                                        : p->images[i].background;
            float *to = bake_texel(image, (size_t)x, (size_t)y);
            for (size_t c = 0; c < image->channel_count; c++) {
                to[c] = from[c];
            }
        }
    }
}

static void fill_band(void *context, size_t band) {
    padder *p = context;
    parabola *envelope = malloc(p->atlas->width * sizeof *envelope);
    if (!envelope) {
        p->out_of_memory = true;
        return;
    }
    for (size_t y = band * BAND_ROWS; y < BAKE_MIN((band + 1) * BAND_ROWS, p->atlas->height); y++) {
        fill_row(p, envelope, (int64_t)y);
    }
    free(envelope);
}

bool bake_pad(const bake_padded_image *images, size_t image_count, bake_atlas *atlas,
              uint32_t padding, const bake_run *run, bake_error *err) {
    padder p = {.images = images, .image_count = image_count, .atlas = atlas, .padding = padding};
    bake_parallel_for(run, bake_ceil_div(atlas->width, STRIP_COLUMNS), find_rows, &p);
    bake_parallel_for(run, bake_ceil_div(atlas->height, BAND_ROWS), fill_band, &p);
    return !p.out_of_memory || BAKE_FAIL_MEMORY(err);
}
