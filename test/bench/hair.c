/* bake_hair_tables beside a plain loop that evaluates the model at each texel. */
#include "hair/tables.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum { RUNS = 7 };

static void bake_plainly(const bake_image *tables, const bake_fibre *fibre, uint32_t fineness,
                         size_t stride) {
    const size_t size = tables->width;
    bake_longitudinal m;
    bake_longitudinal_init(&m, fibre, &(bake_run){.thread_count = 1});
    for (size_t i = 0; i < size * size; i += stride) {
        const size_t row = i / size;
        const double x = ((double)(i % size) + 0.5) / (double)size;
        const double y = ((double)row + 0.5) / (double)size;
        double lobes[BAKE_HAIR_LOBES];
        vec3 n[BAKE_HAIR_LOBES];
        bake_longitudinal_at(lobes, &m, asin(2 * x - 1), asin(2 * y - 1));
        for (bake_hair_lobe lobe = BAKE_LOBE_R; lobe < BAKE_HAIR_LOBES; lobe++) {
            const bake_fan fan = bake_fan_of(fibre, lobe, y, fineness);
            n[lobe] = bake_fan_density(&fan, acos(2 * x - 1));
        }
        float *texel = bake_texel(tables, i, 0);
        vec3_store(texel, (vec3){lobes[0], lobes[1], lobes[2]});
        texel[3] = (float)cos((asin(2 * y - 1) - asin(2 * x - 1)) / 2);
        vec3_store(bake_texel(tables, i, size), n[BAKE_LOBE_TT]);
        bake_texel(tables, i, size)[3] = (float)n[BAKE_LOBE_R].x;
        vec3_store(bake_texel(tables, i, 2 * size), n[BAKE_LOBE_TRT]);
    }
}

/* The worst channel, each over its own peak. */
static double worst_error(const bake_image *tables, const bake_image *exact, size_t stride) {
    double worst = 0;
    for (size_t channel = 0; channel < 11; channel++) {
        const size_t row = channel / 4 * exact->width;
        double error = 0;
        double peak = 0;
        for (size_t i = 0; i < (size_t)exact->width * exact->width; i += stride) {
            const double value = bake_texel(exact, i, row)[channel % 4];
            error = fmax(error, fabs(bake_texel(tables, i, row)[channel % 4] - value));
            peak = fmax(peak, value);
        }
        worst = fmax(worst, error / peak);
    }
    return worst;
}

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double time_ours(bake_image *tables, const bake_fibre *fibre, uint32_t thread_count) {
    bake_hair_options options = bake_hair_defaults();
    options.run.thread_count = thread_count;
    double seconds[RUNS];
    for (size_t i = 0; i < RUNS; i++) {
        bake_error err;
        bake_image_free(tables);
        const double start = omp_get_wtime();
        if (!bake_hair_tables(tables, fibre, &options, &err)) {
            (void)fprintf(stderr, "%s\n", err.message);
            abort();
        }
        seconds[i] = omp_get_wtime() - start;
    }
    qsort(seconds, RUNS, sizeof *seconds, by_value);
    return seconds[RUNS / 2];
}

int main(void) {
    enum { STRIDE = 37 };
    const bake_fibre fibre = bake_fibre_defaults();
    bake_image ours = {0};
    bake_image plain;
    bake_image exact;
    bake_error err;
    const double seconds[2] = {time_ours(&ours, &fibre, 1), time_ours(&ours, &fibre, 0)};
    if (!bake_image_create(&plain, ours.width, ours.height, 4, &err) ||
        !bake_image_create(&exact, ours.width, ours.height, 4, &err)) {
        abort();
    }
    const double start = omp_get_wtime();
    bake_plainly(&plain, &fibre, 1, 1);
    const double peer = omp_get_wtime() - start;
    bake_plainly(&exact, &fibre, 16, STRIDE);
    printf("\n| three tables of %u² | seconds | times faster | worst error |\n|---|---|---|---|\n",
           ours.width);
    printf("| a scalar loop over the texels | %.2f | 1 | %.3f %% |\n", peer,
           100 * worst_error(&plain, &exact, STRIDE));
    for (size_t i = 0; i < 2; i++) {
        printf("| ours, %s | %.3f | %.0f | %.3f %% |\n", i ? "all threads" : "one thread",
               seconds[i], peer / seconds[i], 100 * worst_error(&ours, &exact, STRIDE));
    }
    bake_image_free(&ours);
    bake_image_free(&plain);
    bake_image_free(&exact);
    return 0;
}
