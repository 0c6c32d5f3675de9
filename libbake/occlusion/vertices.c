/* Occlusion at vertices.
 *
 * A vertex has no one plane to start from, and in a room's corner it lies in the walls. So its
 * rays start just inside each triangle around it, in proportion to the triangles' angles there.
 * Vertices that differ only in UV or tangent are baked once. */
#include "occlusion/vertices.h"

#include "core/error.h"
#include "core/order.h"
#include "core/parallel.h"
#include "core/weld.h"
#include "occlusion/apertures.h"
#include "occlusion/gather.h"
#include "occlusion/pooling.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { VERTICES_PER_TASK = 64, REMEMBERED_CORNERS = 16 };

typedef struct vertex_bake {
    bake_occlusion_sample *samples;
    const bake_mesh *mesh;
    bake_gatherer gatherer;
    /* The corners at each welded vertex. */
    bake_corner_lists around;
    /* The vertices, with neighbours in space near each other. */
    uint32_t *order;
    bake_vertex_plan plan;
    atomic_bool out_of_memory;
    atomic_uint_fast64_t point_count;
    atomic_uint_fast64_t ray_count;
} vertex_bake;

/* Returns a weight that grows with the corner's angle, from 0 to 2 at a half turn, and needs no arc
 * tangent. */
static double corner_weight(const bake_mesh *mesh, size_t corner) {
    if (!bake_mesh_has_area(mesh, corner / 3)) {
        return 0;
    }
    const vec3 a = bake_mesh_edge(mesh, corner, 1);
    const vec3 b = bake_mesh_edge(mesh, corner, 2);
    const double cosine = vec3_dot(a, b) / sqrt(vec3_dot(a, a) * vec3_dot(b, b));
    return sqrt(BAKE_MAX(2 - 2 * cosine, 1e-12));
}

/* Deals the lanes out among the triangles around a vertex, and starts each just inside its
 * triangle. Returns false if no triangle with area touches the vertex. */
static bool place_around(bake_points *points, const vertex_bake *b, uint32_t vertex, vec3 normal) {
    const uint32_t *corners = b->around.corners + b->around.start[vertex];
    const size_t corner_count = b->around.start[vertex + 1] - b->around.start[vertex];
    double remembered[REMEMBERED_CORNERS];
    double total = 0;
    for (size_t i = 0; i < corner_count; i++) {
        const double weight = corner_weight(b->mesh, corners[i]);
        if (i < REMEMBERED_CORNERS) {
            remembered[i] = weight;
        }
        total += weight;
    }
    size_t lane = 0;
    double so_far = 0;
    float clearance = 0;
    for (size_t i = 0; i < corner_count && total > 0; i++) {
        so_far += i < REMEMBERED_CORNERS ? remembered[i] : corner_weight(b->mesh, corners[i]);
        const size_t end = (size_t)(so_far / total * BAKE_LANES + 0.5);
        if (end > lane) {
            bake_facet facet;
            double weights[3] = {0, 0, 0};
            weights[corners[i] % 3] = 1;
            bake_facet_init(&facet, b->gatherer.scene, b->mesh, corners[i] / 3);
            facet.normals[corners[i] % 3] = normal;
            clearance = BAKE_MAX(clearance, (float)facet.clearance);
            bake_points_set(points, lane, end, &facet, weights);
            lane = end;
        }
    }
    /* Each origin is close to all the triangles, so it must clear the coarsest. */
    for (size_t i = 0; i < BAKE_LANES; i++) {
        points->clearance[i] = clearance;
    }
    return lane == BAKE_LANES;
}

/* Hashes the position, so that neither the vertex order nor a selection changes a vertex's rays. */
static uint32_t seed_of(const bake_mesh *mesh, size_t vertex) {
    uint32_t seed = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        const float coordinate = mesh->positions[3 * vertex + axis] + 0.0F;
        uint32_t bits = 0;
        memcpy(&bits, &coordinate, sizeof bits);
        seed = bake_hash(seed, bits);
    }
    return seed;
}

/* Says how to turn a vertex's directions. Steady ones are measured from the edges of one of its
 * corners, and so stay with the surface. */
static bake_alone_plan plan_at(const vertex_bake *b, uint32_t vertex, bake_bundle *seen) {
    if (!b->plan.steady) {
        return (bake_alone_plan){seed_of(b->mesh, vertex), .seen = seen};
    }
    const uint32_t corner = b->around.corners[b->around.start[vertex]];
    return (bake_alone_plan){
        bake_hash(0, vertex),
        vec3_add(bake_mesh_edge(b->mesh, corner, 1), bake_mesh_edge(b->mesh, corner, 2)), seen};
}

/* Returns the exact caps and harmonics of a wholly open hemisphere. */
static bake_visibility open_sky(vec3 normal) {
    bake_visibility open = {.weights = {1}};
    double basis[BAKE_HARMONIC_TERMS];
    bake_harmonic_basis(basis, normal);
    for (size_t k = 0; k < 4; k++) {
        vec3_store(open.caps[k], normal);
        open.harmonics[k] = (float)(basis[k] * (k ? BAKE_PI : 2 * BAKE_PI));
    }
    open.caps[0][3] = (float)(BAKE_PI / 2);
    return open;
}

static void bake_some(void *context, size_t task) {
    vertex_bake *b = context;
    if (!bake_share_has(b->plan.share, task)) {
        return;
    }
    const bake_directions *directions = &b->gatherer.directions;
    const size_t end = BAKE_MIN((task + 1) * VERTICES_PER_TASK, b->plan.count);
    bake_bundle *seen =
        b->plan.visibilities ? calloc(directions->bundle_count, sizeof *seen) : NULL;
    if (b->plan.visibilities && !seen) {
        b->out_of_memory = true;
    }
    uint64_t point_count = 0;
    uint64_t ray_count = 0;
    for (size_t i = task * VERTICES_PER_TASK; i < end; i++) {
        const uint32_t v = b->order[i];
        const vec3 normal = vec3_unit_or(bake_mesh_normal(b->mesh, v), (vec3){0, 1, 0});
        float terms[BAKE_TERMS] = {[BAKE_TERM_AO] = 1, [BAKE_TERM_OPEN] = 1};
        bake_points points;
        const bool is_placed = place_around(&points, b, v, normal);
        if (is_placed) {
            ray_count += bake_gather_alone(terms, &b->gatherer, &points, plan_at(b, v, seen));
            point_count++;
        }
        b->samples[v] = bake_sample_from_terms(terms, normal, b->gatherer.options.ray_count);
        if (seen && terms[BAKE_TERM_OPEN] < 1) {
            bake_fit_visibility(&b->plan.visibilities[v], seen, directions, normal,
                                b->plan.cap_count);
        } else if (seen) {
            b->plan.visibilities[v] = open_sky(normal);
        }
    }
    free(seen);
    b->point_count += point_count;
    b->ray_count += ray_count;
}

static void locate_vertex(bake_span *spans, const void *context, size_t vertex) {
    const vertex_bake *b = context;
    spans[0] = (bake_span){&b->samples[vertex], sizeof *b->samples, 1};
    if (b->plan.visibilities) {
        spans[1] = (bake_span){&b->plan.visibilities[vertex], sizeof(bake_visibility), 1};
    }
}

static bool exchange(const vertex_bake *b, size_t task_count, bake_error *err) {
    const bake_pass pass = {b->plan.count, task_count,
                            bake_alloc(b->plan.count, sizeof(uint32_t), err), locate_vertex, b};
    for (uint32_t i = 0; pass.tasks && i < b->plan.count; i++) {
        pass.tasks[b->order[i]] = i / VERTICES_PER_TASK;
    }
    const bool ok = pass.tasks && bake_share_exchange(b->plan.share, &pass, err);
    free(pass.tasks);
    return ok;
}

bool bake_planned_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                           const bake_vertex_plan *plan, const bake_mesh *mesh,
                           const bake_scene *scene, const bake_occlusion_options *options,
                           bake_error *err) {
    vertex_bake b = {.samples = samples, .mesh = mesh, .plan = *plan};
    const uint32_t count = plan->count;
    const size_t task_count = bake_ceil_div(count, VERTICES_PER_TASK);
    bake_steps steps = {.run = options->run, .step_count = task_count};
    if (!bake_gatherer_create(&b.gatherer, mesh, scene, options, err)) {
        return false;
    }
    uint32_t *welded = bake_weld_on(&options->run, mesh, BAKE_MESH_NORMALS, err);
    b.order = bake_mesh_spatial_order(mesh, err);
    for (size_t i = 0, kept = 0; b.order && i < mesh->vertex_count; i++) {
        b.order[kept] = b.order[i];
        kept += b.order[i] < count;
    }
    /* A mesh that moves would flicker as its vertices changed their shares. */
    const bool pools =
        !plan->steady && count == mesh->vertex_count && bake_share_finishes(plan->share);
    const bool ok = welded && b.order &&
                    bake_corner_lists_create_on(&options->run, &b.around, mesh, welded, err) &&
                    bake_steps_for(&steps, task_count, bake_some, &b, err) &&
                    (!b.out_of_memory || BAKE_FAIL_MEMORY(err)) &&
                    (!plan->share || exchange(&b, task_count, err)) &&
                    (!pools || bake_pool_vertices(samples, mesh, welded, &b.around, options, err));
    for (size_t v = 0; ok && v < count; v++) {
        samples[v] = samples[welded[v]];
        if (plan->visibilities) {
            plan->visibilities[v] = plan->visibilities[welded[v]];
        }
    }
    if (ok && stats) {
        *stats = (bake_occlusion_stats){.ray_count = b.ray_count, .point_count = b.point_count};
    }
    free(welded);
    free(b.order);
    bake_corner_lists_free(&b.around);
    bake_gatherer_free(&b.gatherer);
    return ok;
}

bool bake_occlusion_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                             const bake_mesh *mesh, const bake_scene *scene,
                             const bake_occlusion_options *options, bake_error *err) {
    return BAKE_GIVEN(samples, err) && bake_occlusion_check_arguments(mesh, scene, options, err) &&
           bake_planned_vertices(samples, stats, &(bake_vertex_plan){mesh->vertex_count}, mesh,
                                 scene, options, err);
}
