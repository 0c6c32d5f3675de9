/* Vertex values that are fitted to the occlusion over the faces. A coarse mesh's vertices often lie
 * in corners, whose darkness would otherwise spread over whole faces. So points on a regular grid
 * in each triangle are traced, and least_squares.h finds the vertex values that match them best,
 * one term at a time. */
#include "core/error.h"
#include "core/parallel.h"
#include "core/weld.h"
#include "occlusion/gather.h"
#include "occlusion/least_squares.h"
#include "occlusion/vertices.h"

#include <stdatomic.h>
#include <stdlib.h>

/* A triangle is cut into rows * rows small ones, each with a point. A mesh gets about
 * POINTS_PER_TRIANGLE points for each triangle, dealt out by area, but about LEAST_POINTS at least.
 * Each point traces ray_count / RAY_PART rays. */
enum { LEAST_POINTS = 8192, POINTS_PER_TRIANGLE = 4, RAY_PART = 8, TRIANGLES_PER_TASK = 16 };

typedef struct face_bake {
    bake_gatherer gatherer;
    bake_fitting fitting;
    bake_share *share;
    /* For each corner and term, the mean over its triangle of the term times the corner's weight.
     */
    float (*moments)[BAKE_TERMS];
    /* For each term, a value for each vertex; and after all those, the solver's scratch for each
     * term. */
    double *values;
    atomic_uint_fast64_t point_count, ray_count;
} face_bake;

/* The terms of a wholly open point. What is fitted is the difference from these, so that an open
 * mesh stays exactly open. */
static const float open_terms[BAKE_TERMS] = {[BAKE_TERM_AO] = 1, [BAKE_TERM_OPEN] = 1};

/* Traces a triangle's points and sets its corners' moments. Returns the number of rays. */
static uint64_t sample_triangle(face_bake *b, size_t triangle, size_t rows) {
    bake_facet facet;
    bake_facet_init(&facet, b->gatherer.scene, b->fitting.mesh, triangle);
    double sums[3][BAKE_TERMS] = {{0}};
    uint64_t ray_count = 0;
    /* The grid's points vary less than all the triangle's points do. Spreading their weights by
     * this factor makes the fit of a linear ramp exact. */
    const double spread = 1 / (1 - 1 / (double)(rows * rows));
    for (size_t i = 0; i < rows * rows; i++) {
        const size_t row = i / rows;
        const double place[2] = {((double)(i % rows) + 1.0 / 3) / (double)rows,
                                 ((double)row + 1.0 / 3) / (double)rows};
        const bool is_folded = i % rows + row >= rows;
        double weights[3] = {is_folded ? 1 - place[0] : place[0],
                             is_folded ? 1 - place[1] : place[1]};
        weights[2] = 1 - weights[0] - weights[1];
        bake_points points;
        float terms[BAKE_TERMS];
        bake_points_set(&points, 0, BAKE_LANES, &facet, weights);
        ray_count +=
            bake_gather_alone(terms, &b->gatherer, &points,
                              (bake_alone_plan){bake_hash((uint32_t)triangle, (uint32_t)i),
                                                vec3_sub(facet.positions[1], facet.positions[0])});
        for (size_t k = 0; k < 3 * (size_t)BAKE_TERMS; k++) {
            sums[k % 3][k / 3] += ((weights[k % 3] - 1.0 / 3) * spread + 1.0 / 3) *
                                  (double)(terms[k / 3] - open_terms[k / 3]);
        }
    }
    for (size_t k = 0; k < 3 * (size_t)BAKE_TERMS; k++) {
        b->moments[3 * triangle + k % 3][k / 3] =
            (float)(sums[k % 3][k / 3] / (double)(rows * rows));
    }
    return ray_count;
}

static void sample_triangles(void *context, size_t task) {
    face_bake *b = context;
    const size_t count = b->fitting.mesh->triangle_count;
    const double usual = fmax(POINTS_PER_TRIANGLE, (double)LEAST_POINTS / (double)count);
    for (size_t t = task * TRIANGLES_PER_TASK; t < BAKE_MIN((task + 1) * TRIANGLES_PER_TASK, count);
         t++) {
        const size_t rows = (size_t)bake_clamp(round(sqrt(usual * b->fitting.areas[t])), 2, 128);
        if (b->fitting.areas[t] > 0 && bake_share_has(b->share, t)) {
            b->ray_count += sample_triangle(b, t, rows);
            b->point_count += rows * rows;
        }
    }
}

static void solve_term(void *context, size_t term) {
    const face_bake *b = context;
    const bake_mesh *mesh = b->fitting.mesh;
    double *values = b->values + term * mesh->vertex_count;
    for (size_t c = 0; c < 3 * (size_t)mesh->triangle_count; c++) {
        values[b->fitting.welded[mesh->indices[c]]] +=
            b->fitting.areas[c / 3] * (double)b->moments[c][term];
    }
    bake_fitting_solve(values, b->values + (BAKE_TERMS + 4 * term) * mesh->vertex_count,
                       &b->fitting);
}

static bake_occlusion_sample sample_at(const face_bake *b, size_t vertex) {
    const bake_mesh *mesh = b->fitting.mesh;
    float terms[BAKE_TERMS];
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        terms[term] = open_terms[term] +
                      (float)b->values[term * mesh->vertex_count + b->fitting.welded[vertex]];
    }
    /* A fit may overshoot 0 and 1. */
    terms[BAKE_TERM_AO] = (float)bake_clamp((double)terms[BAKE_TERM_AO], 0, 1);
    const vec3 normal = vec3_unit_or(bake_mesh_normal(mesh, vertex), (vec3){0, 1, 0});
    return bake_sample_from_terms(terms, normal, b->gatherer.options.ray_count);
}

static void locate_triangle(bake_span *spans, const void *context, size_t triangle) {
    const face_bake *b = context;
    spans[0] = (bake_span){b->moments[3 * triangle], 3 * sizeof *b->moments, 1};
}

static bool exchange(const face_bake *b, bake_error *err) {
    const uint32_t count = b->fitting.mesh->triangle_count;
    const bake_pass pass = {count, count, bake_alloc(count, sizeof(uint32_t), err), locate_triangle,
                            b};
    for (uint32_t t = 0; pass.tasks && t < count; t++) {
        pass.tasks[t] = t;
    }
    const bool ok = pass.tasks && bake_share_exchange(b->share, &pass, err);
    free(pass.tasks);
    return ok;
}

bool bake_fitted_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                          bake_share *share, const bake_mesh *mesh, const bake_scene *scene,
                          const bake_occlusion_options *options, bake_error *err) {
    face_bake b = {.share = share};
    bake_occlusion_options fewer = *options;
    fewer.ray_count =
        BAKE_MAX(options->ray_count / RAY_PART, BAKE_MIN(options->ray_count, BAKE_LANES));
    if (!bake_gatherer_create(&b.gatherer, mesh, scene, &fewer, err)) {
        return false;
    }
    const size_t task_count = bake_ceil_div(mesh->triangle_count, TRIANGLES_PER_TASK);
    uint32_t *welded = bake_weld_on(&options->run, mesh, BAKE_MESH_NORMALS, err);
    b.moments = bake_alloc(mesh->triangle_count, 3 * sizeof *b.moments, err);
    b.values = bake_alloc(mesh->vertex_count, sizeof(double[5][BAKE_TERMS]), err);
    const bool ok = welded && b.moments && b.values &&
                    bake_fitting_create(&b.fitting, mesh, welded, err) &&
                    bake_steps_for(&(bake_steps){options->run, task_count}, task_count,
                                   sample_triangles, &b, err) &&
                    (!share || exchange(&b, err));
    if (ok) {
        bake_parallel_for(&options->run, bake_share_finishes(share) ? BAKE_TERMS : 0, solve_term,
                          &b);
        *stats = (bake_occlusion_stats){.ray_count = b.ray_count, .point_count = b.point_count};
    }
    for (size_t v = 0; ok && v < mesh->vertex_count; v++) {
        samples[v] = sample_at(&b, v);
    }
    free(welded);
    free((void *)b.moments);
    free(b.values);
    bake_fitting_free(&b.fitting);
    bake_gatherer_free(&b.gatherer);
    return ok;
}
