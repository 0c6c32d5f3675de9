#include "occlusion/pooling.h"

#include "core/parallel.h"
#include "occlusion/gather.h"

#include <stdlib.h>

/* ao, the open fraction and the bend are each judged on their own. */
enum { JUDGED = BAKE_TERM_BEND + 1 };

typedef struct pooled_vertex {
    float terms[BAKE_TERMS];
    /* How far the vertex lies from its ring's mean. */
    float offsets[BAKE_TERMS];
} pooled_vertex;

typedef struct pooling {
    bake_occlusion_sample *samples;
    const bake_mesh *mesh;
    const uint32_t *welded;
    const bake_corner_lists *around;
    pooled_vertex *vertices;
    float noise;
} pooling;

static vec3 normal_of(const pooling *p, size_t vertex) {
    return vec3_unit_or(bake_mesh_normal(p->mesh, vertex), (vec3){0, 1, 0});
}

/* Each corner at a vertex gives two neighbours, so one on a closed ring comes twice. */
static size_t ring_size(const pooling *p, size_t vertex) {
    return 2 * (size_t)(p->around->start[vertex + 1] - p->around->start[vertex]);
}

static const pooled_vertex *neighbour(const pooling *p, size_t vertex, size_t index) {
    const size_t corner = p->around->corners[p->around->start[vertex] + index / 2];
    return &p->vertices[p->welded[p->mesh->indices[bake_corner_after(corner, 1 + index % 2)]]];
}

/* Shards exchange samples and not terms, so the terms are made again from those. The length of the
 * mean open direction is lost, and is taken to be that of an even hemisphere. */
static void find_terms(void *context, size_t first, size_t end) {
    const pooling *p = context;
    for (size_t v = first; v < end; v++) {
        const bake_occlusion_sample *sample = &p->samples[v];
        float *terms = p->vertices[v].terms;
        terms[BAKE_TERM_AO] = sample->ao;
        terms[BAKE_TERM_OPEN] = BAKE_MIN(1 - cosf(sample->aperture_radians), 1);
        vec3_store(terms + BAKE_TERM_BEND,
                   vec3_scale(vec3_sub(vec3_load(sample->bent_normal), normal_of(p, v)),
                              (double)terms[BAKE_TERM_OPEN] / 2));
    }
}

static void find_offsets(void *context, size_t first, size_t end) {
    const pooling *p = context;
    for (size_t v = first; v < end; v++) {
        pooled_vertex *own = &p->vertices[v];
        const size_t size = ring_size(p, v);
        for (size_t i = 0; i < size; i++) {
            const float *other = neighbour(p, v, i)->terms;
            for (size_t term = 0; term < BAKE_TERMS; term++) {
                own->offsets[term] += (own->terms[term] - other[term]) / (float)size;
            }
        }
    }
}

static void add_squares(float sums[JUDGED], const pooled_vertex *vertex, float weight) {
    for (size_t term = 0; term < BAKE_TERMS; term++) {
        sums[BAKE_MIN(term, BAKE_TERM_BEND)] +=
            weight * vertex->offsets[term] * vertex->offsets[term];
    }
}

/* Gives the part of its offset that a vertex is to lose, for each thing that is judged. */
static void find_shares(float shares[JUDGED], const pooling *p, size_t vertex) {
    const pooled_vertex *own = &p->vertices[vertex];
    const size_t size = ring_size(p, vertex);
    const float neighbours = (float)size / 2;
    float variances[JUDGED] = {0};
    add_squares(variances, own, 1 / (neighbours + 1));
    for (size_t i = 0; i < size; i++) {
        add_squares(variances, neighbour(p, vertex, i), 0.5F / (neighbours + 1));
    }
    for (size_t i = 0; i < JUDGED; i++) {
        /* A wholly open or enclosed point has no noise. An offset has its own and the mean's. */
        const size_t term = BAKE_MIN(i, BAKE_TERM_OPEN);
        const float level = own->terms[term] - own->offsets[term] / 2;
        const float expected = p->noise * p->noise * 4 * level * (1 - level) * (1 + 1 / neighbours);
        /* Allowing twice that variance gave the least error on meshes from coarse to dense. */
        const float explained =
            (i == BAKE_TERM_BEND ? 1.0F : 2.0F) * expected / BAKE_MAX(variances[i], FLT_MIN);
        shares[i] = (float)bake_clamp((4 * (double)explained - 1) / 3, 0, 1) * neighbours /
                    (neighbours + 1);
    }
}

static void pool(void *context, size_t first, size_t end) {
    const pooling *p = context;
    for (size_t v = first; v < end; v++) {
        if (ring_size(p, v) == 0) {
            continue;
        }
        const pooled_vertex *own = &p->vertices[v];
        bake_occlusion_sample *sample = &p->samples[v];
        float shares[JUDGED];
        find_shares(shares, p, v);
        sample->ao -= shares[BAKE_TERM_AO] * own->offsets[BAKE_TERM_AO];
        const float open =
            own->terms[BAKE_TERM_OPEN] - shares[BAKE_TERM_OPEN] * own->offsets[BAKE_TERM_OPEN];
        if (shares[BAKE_TERM_OPEN] > 0) {
            sample->aperture_radians = acosf(1 - open);
        }
        if (shares[BAKE_TERM_BEND] > 0) {
            const vec3 normal = normal_of(p, v);
            const vec3 bend = vec3_madd(vec3_load(own->terms + BAKE_TERM_BEND),
                                        vec3_load(own->offsets + BAKE_TERM_BEND),
                                        -(double)shares[BAKE_TERM_BEND]);
            vec3_store(sample->bent_normal,
                       open > 0
                           ? bake_bent_normal_of(vec3_madd(bend, normal, (double)open / 2), normal)
                           : normal);
        }
    }
}

bool bake_pool_vertices(bake_occlusion_sample *samples, const bake_mesh *mesh,
                        const uint32_t *welded, const bake_corner_lists *around,
                        const bake_occlusion_options *options, bake_error *err) {
    pooling p = {samples,
                 mesh,
                 welded,
                 around,
                 bake_alloc(mesh->vertex_count, sizeof *p.vertices, err),
                 bake_noise_of(options->ray_count)};
    if (!p.vertices) {
        return false;
    }
    bake_parallel_ranges(&options->run, mesh->vertex_count, find_terms, &p);
    bake_parallel_ranges(&options->run, mesh->vertex_count, find_offsets, &p);
    bake_parallel_ranges(&options->run, mesh->vertex_count, pool, &p);
    free(p.vertices);
    return true;
}
