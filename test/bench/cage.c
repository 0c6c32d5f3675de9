/* Times one job on a cage, for us or for OpenSubdiv, from polygons in memory to vertices in memory.
 * Usage: cage ours|peer refine|limit|evaluate CAGE LEVEL */
#include "core/error.h"
#include "formats/mesh/cage_read.h"
#include "test/peer/opensubdiv.h"

#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EVALUATIONS = 20 };

static double subdivide(const bake_cage_source *source, uint32_t level, bool limit,
                        bake_error *err) {
    const bake_subdivision_options options = {
        .level = level, .limit = limit, .with_tangents = true};
    const double start = omp_get_wtime();
    bake_cage *cage = NULL;
    bake_surface surface = {0};
    const bool ok = bake_cage_create(&cage, source, err) &&
                    bake_cage_subdivide(&surface, cage, source->positions, &options, err);
    const double seconds = omp_get_wtime() - start;
    bake_surface_free(&surface);
    bake_cage_free(cage);
    return ok ? seconds : -1;
}

static double evaluate(const bake_cage_source *source, uint32_t level, bake_error *err) {
    const bake_run run = {0};
    bake_cage *cage = NULL;
    const bool ok = bake_cage_create(&cage, source, err) &&
                    bake_cage_make_stencils(cage, level, false, 1e10, &run, err);
    float *positions =
        ok ? bake_alloc(cage->stencils.surface.vertex_count, sizeof(float[3]), err) : NULL;
    double least = -1;
    for (int i = 0; positions && i < EVALUATIONS; i++) {
        const double start = omp_get_wtime();
        bake_cage_evaluate(positions, NULL, cage, source->positions, &run);
        least = i ? fmin(least, omp_get_wtime() - start) : omp_get_wtime() - start;
    }
    free(positions);
    bake_cage_free(cage);
    return least;
}

static double measure(const bake_cage_input *input, char **argv, bake_error *err) {
    const bake_polygons *p = &input->polygons;
    const bake_cage_source source = {.vertex_count = input->cage->shape.vertex_count,
                                     .face_count = input->cage->shape.face_count,
                                     .crease_count =
                                         (uint32_t)(p->creases.size / sizeof(bake_crease)),
                                     .positions = input->cage->points,
                                     .face_sizes = (const void *)p->face_sizes.data,
                                     .indices = input->cage->shape.corner_vertices,
                                     .creases = (const void *)p->creases.data};
    const uint32_t level = (uint32_t)strtoul(argv[4], NULL, 10);
    const bool is_peer = strcmp(argv[1], "peer") == 0;
    const bool limit = strcmp(argv[2], "limit") == 0;
    if (strcmp(argv[2], "evaluate") == 0) {
        return is_peer ? peer_evaluate(&source, level, EVALUATIONS) : evaluate(&source, level, err);
    }
    return is_peer ? peer_subdivide(NULL, &source, level, limit)
                   : subdivide(&source, level, limit, err);
}

int main(int argc, char **argv) {
    bake_cage_input input = {0};
    bake_error err = {"usage: cage ours|peer refine|limit|evaluate CAGE LEVEL"};
    const bool ok = argc == 5 && bake_cage_read(&input, argv[3], NULL, &(bake_cage_rules){0}, &err);
    const double seconds = ok ? measure(&input, argv, &err) : -1;
    if (seconds < 0) {
        (void)fprintf(stderr, "%s\n", err.message);
    } else {
        printf("%.6f\n", seconds);
    }
    bake_cage_input_free(&input);
    return seconds < 0;
}
