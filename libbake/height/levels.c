#include "height/levels.h"

#include "core/lookup.h"
#include "core/maths.h"
#include "core/parallel.h"

typedef struct making {
    const bake_image *out, *heights;
    const bake_surround_options *options;
} making;

/* Of the three texels from 2 * index on. An odd side gives each texel two and a bit. */
static void shares_of(double shares[3], size_t index, size_t size) {
    const size_t half = size / 2;
    const bool is_odd = size % 2;
    shares[0] = is_odd ? (double)BAKE_MAX(half - index, 1) / (double)size : 0.5;
    shares[1] = (double)half / (double)size;
    shares[2] = is_odd && half ? (double)(index + 1) / (double)size : 0;
}

static void halve_row(void *context, size_t y) {
    const making *m = context;
    double down[3];
    shares_of(down, y, m->heights->height);
    for (size_t x = 0; x < m->out->width; x++) {
        double across[3];
        shares_of(across, x, m->heights->width);
        double sum = 0;
        for (size_t j = 0; j < 3 && down[j] > 0; j++) {
            for (size_t i = 0; i < 3 && across[i] > 0; i++) {
                sum += across[i] * down[j] * (double)*bake_texel(m->heights, 2 * x + i, 2 * y + j);
            }
        }
        *bake_texel(m->out, x, y) = (float)sum;
    }
}

bool bake_heights_halve(bake_image *half, const bake_image *heights, const bake_run *run,
                        bake_error *err) {
    if (!bake_image_create(half, BAKE_MAX(heights->width / 2, 1), BAKE_MAX(heights->height / 2, 1),
                           1, err)) {
        return false;
    }
    bake_parallel_for(run, half->height, halve_row, &(making){half, heights});
    return true;
}

/* The difference of two such products is the mean of each factor times the other's difference: the
 * product rule, with nothing left over. */
static void grow_row(void *context, size_t y) {
    const making *m = context;
    const bake_image *growth = m->options->growth;
    const bake_wrap wrap =
        m->options->wrap == BAKE_EDGE_REPEAT ? BAKE_WRAP_REPEAT : BAKE_WRAP_CLAMP;
    const bool is_same_size = growth->width == m->out->width && growth->height == m->out->height;
    for (size_t x = 0; x < m->out->width; x++) {
        const double rate = is_same_size
                                ? (double)*bake_texel(growth, x, y)
                                : bake_image_lookup(growth, 0, ((double)x + 0.5) / m->out->width,
                                                    ((double)y + 0.5) / m->out->height, wrap);
        *bake_texel(m->out, x, y) = (float)((double)*bake_texel(m->heights, x, y) *
                                            bake_clamp(rate * (double)m->options->time, 0, 1));
    }
}

bool bake_heights_grow(bake_image *grown, const bake_image *heights,
                       const bake_surround_options *options, bake_error *err) {
    if (!bake_image_create(grown, heights->width, heights->height, 1, err)) {
        return false;
    }
    bake_parallel_for(&options->run, grown->height, grow_row, &(making){grown, heights, options});
    return true;
}
