#include "cage/limit.h"

#include "cage/ring.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct limiting {
    bake_limits out;
    const bake_layer *layer;
    /* Or NULL for every vertex; then, for each range of vertices, where its further normals go. */
    const bake_limit_job *jobs;
    uint32_t *further;
    bool by_corners;
    atomic_bool failed;
} limiting;

/* Returns false if the two span no plane. */
BAKE_INLINE bool put_frame(const bake_limits *out, size_t index, vec3 first, vec3 second) {
    const vec3 cross = vec3_cross(first, second);
    const double squared = vec3_dot(cross, cross);
    const double first_squared = vec3_dot(first, first);
    if (!(squared > 1e-10 * first_squared * vec3_dot(second, second))) {
        return false;
    }
    vec3_store(out->normals + 3 * index, vec3_scale(cross, 1 / sqrt(squared)));
    if (out->tangents) {
        vec3_store(out->tangents + 4 * index, vec3_scale(first, 1 / sqrt(first_squared)));
        out->tangents[4 * index + 3] = 1;
    }
    return true;
}

typedef float four __attribute__((vector_size(16)));

BAKE_INLINE four load(const float *values, size_t count) {
    return (four){values[0], count > 1 ? values[1] : 0, count > 2 ? values[2] : 0,
                  count > 3 ? values[3] : 0};
}

/* A plain vertex of four quads, where the surface is a B-spline. Returns false for any other. */
BAKE_INLINE bool limit_regular(const bake_limits *out, const bake_level *l, const float *values,
                               size_t width, bake_limit_job job) {
    if (l->is_feature[job.vertex] || l->is_linear) {
        return false;
    }
    const float *e[4];
    const float *f[4];
    uint32_t corners[5] = {l->vertex_corners[job.vertex]};
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        e[i] = values + width * bake_far_vertex(l, corners[i]);
        f[i] = values + width * l->corner_vertices[corners[i] ^ 2];
        corners[i + 1] = l->ring[corners[i]];
        if ((corners[i + 1] == corners[0]) != (i == 3)) {
            return false;
        }
    }
    four first = {0};
    four second = {0};
    for (size_t c = 0; c < width; c += 4) {
        const size_t n = BAKE_MIN(width - c, 4);
        const four edges[4] = {load(e[0] + c, n), load(e[1] + c, n), load(e[2] + c, n),
                               load(e[3] + c, n)};
        const four faces[4] = {load(f[0] + c, n), load(f[1] + c, n), load(f[2] + c, n),
                               load(f[3] + c, n)};
        const four sum = 16 * load(values + job.vertex * width + c, n) +
                         4 * ((edges[0] + edges[2]) + (edges[1] + edges[3])) +
                         ((faces[0] + faces[2]) + (faces[1] + faces[3]));
        for (size_t k = 0; k < n; k++) {
            out->values[job.value * width + c + k] = sum[k] * (1.0F / 36);
        }
        if (c == 0) {
            first = 4 * (edges[0] - edges[2]) + ((faces[0] - faces[2]) - (faces[1] - faces[3]));
            second = 4 * (edges[1] - edges[3]) + ((faces[0] - faces[2]) + (faces[1] - faces[3]));
        }
    }
    if (!out->normals) {
        return true;
    }
    for (size_t i = 0; out->normal_indices && i < 4; i++) {
        out->normal_indices[corners[i]] = job.normal;
    }
    return put_frame(out, job.normal, (vec3){(double)first[0], (double)first[1], (double)first[2]},
                     (vec3){(double)second[0], (double)second[1], (double)second[2]});
}

/* Where the tangents vanish or are in line, the faces' own plane stands in. */
static void put_sector(const limiting *m, bake_ring *ring, uint32_t first, uint32_t end,
                       uint32_t index) {
    const bake_layer *layer = m->layer;
    float tangents[2][3];
    for (int which = 0; which < 2; which++) {
        bake_mask_tangent(ring, first, which);
        bake_mask_apply(tangents[which], ring, layer->values, layer->width, 3);
    }
    for (uint32_t i = first; m->out.normal_indices && i < end; i++) {
        m->out.normal_indices[ring->spokes[i].corner] = index;
    }
    if (!put_frame(&m->out, index, vec3_load(tangents[0]), vec3_load(tangents[1]))) {
        vec3 sum = {0, 0, 0};
        for (uint32_t i = first; i < end; i++) {
            sum = vec3_add(sum, bake_face_cross(ring->level, layer->values, layer->width,
                                                bake_face_of(ring->level, ring->spokes[i].corner)));
        }
        const vec3 normal = vec3_unit_or(sum, (vec3){0, 1, 0});
        const vec3 along = vec3_perpendicular(normal);
        (void)put_frame(&m->out, index, along, vec3_cross(normal, along));
    }
}

/* Returns how many further normals it took. */
static uint32_t limit_any(const limiting *m, bake_ring *ring, bake_limit_job job) {
    const bake_layer *layer = m->layer;
    bake_ring_gather(ring, job.vertex);
    bake_mask_limit(ring, m->out.exact);
    bake_mask_apply(m->out.values + job.value * layer->width, ring, layer->values, layer->width,
                    layer->width);
    if (m->out.normals && ring->count == 0) {
        (void)put_frame(&m->out, job.normal, (vec3){1, 0, 0}, (vec3){0, 0, -1});
    }
    uint32_t count = 0;
    for (uint32_t first = 0; m->out.normals && first < ring->count;) {
        const uint32_t end = bake_sector_end(ring, first);
        if (end > first) {
            put_sector(m, ring, first, end, count ? job.further_normals + count - 1 : job.normal);
            count++;
        }
        first = BAKE_MAX(end, first + 1);
    }
    return count ? count - 1 : 0;
}

/* Going by corners reads memory in its order, which the vertices' numbers do not; but further
 * normals go by those, and so features must. Returns how many of a range's vertices are to be done.
 */
static size_t list_vertices(uint32_t vertices[BAKE_RANGE_SIZE], const limiting *m, size_t first,
                            size_t end) {
    const bake_level l = m->layer->level;
    const bool by_corners = m->by_corners;
    size_t count = 0;
    for (uint32_t i = (uint32_t)first; i < end; i++) {
        const uint32_t v = by_corners ? l.corner_vertices[i] : i;
        vertices[count] = v;
        count += by_corners ? (size_t)(l.vertex_corners[v] == i) & (size_t)!l.is_feature[v]
                            : l.is_feature[v] != 0;
    }
    return count;
}

BAKE_INLINE void limit_each(const limiting *m, bake_ring *ring, size_t width, size_t first,
                            size_t end) {
    const bake_limits out = m->out;
    const bake_level quads = bake_level_of_quads(&m->layer->level);
    const bool all_quads = !m->layer->level.face_starts;
    const float *values = m->layer->values;
    uint32_t vertices[BAKE_RANGE_SIZE];
    uint32_t further = m->further && !m->by_corners ? m->further[first / BAKE_RANGE_SIZE] : 0;
    const size_t count = m->jobs ? end - first : list_vertices(vertices, m, first, end);
    for (size_t i = 0; i < count; i++) {
        const bake_limit_job job =
            m->jobs ? m->jobs[first + i]
                    : (bake_limit_job){vertices[i], vertices[i], vertices[i], further};
        if (!all_quads || !limit_regular(&out, &quads, values, width, job)) {
            further += limit_any(m, ring, job);
        }
    }
}

static void limit_range(void *context, size_t first, size_t end) {
    limiting *m = context;
    bake_ring ring;
    if (!bake_ring_create(&ring, &m->layer->level)) {
        m->failed = true;
    } else if (m->layer->width == 3) {
        limit_each(m, &ring, 3, first, end);
    } else {
        limit_each(m, &ring, m->layer->width, first, end);
    }
    bake_ring_free(&ring);
}

bool bake_layer_limit_some(const bake_limits *limits, const bake_layer *layer,
                           const bake_limit_job *jobs, size_t count, const bake_run *run,
                           bake_error *err) {
    limiting m = {*limits, layer, jobs};
    bake_parallel_ranges(run, count, limit_range, &m);
    return !m.failed || BAKE_FAIL_MEMORY(err);
}

/* Fills m->further, and returns the number of normals; or 0 without memory. */
static size_t count_normals(limiting *m, bake_error *err) {
    const bake_level *l = &m->layer->level;
    size_t count = l->vertex_count;
    bake_ring ring;
    m->further = bake_alloc(count / BAKE_RANGE_SIZE + 1, sizeof *m->further, err);
    const bool ok = bake_ring_create(&ring, l) && m->further;
    for (uint32_t v = 0; ok && v < l->vertex_count; v++) {
        if (v % BAKE_RANGE_SIZE == 0) {
            m->further[v / BAKE_RANGE_SIZE] = (uint32_t)count;
        }
        if (l->is_feature[v]) {
            bake_ring_gather(&ring, v);
            count += ring.count ? bake_sector_count(&ring) - 1 : 0;
        }
    }
    bake_ring_free(&ring);
    return ok || BAKE_FAIL_MEMORY(err) ? count : 0;
}

static bool allocate_normals(bake_surface *s, limiting *m, bool with_tangents, bake_error *err) {
    const bake_level *l = &m->layer->level;
    const size_t count = count_normals(m, err);
    const bool has_sides = count > l->vertex_count;
    s->normal_count = (uint32_t)count;
    s->normals = m->out.normals = bake_alloc_dense(count, sizeof(float[3]), err);
    s->tangents = m->out.tangents =
        with_tangents ? bake_alloc_dense(count, sizeof(float[4]), err) : NULL;
    s->normal_indices = m->out.normal_indices =
        has_sides ? bake_alloc_dense(l->corner_count, sizeof(uint32_t), err) : NULL;
    return count && s->normals && (s->tangents || !with_tangents) &&
           (s->normal_indices || !has_sides);
}

bool bake_layer_limit(bake_layer *layer, bake_surface *surface, bool with_tangents, bool exact,
                      const bake_run *run, bake_error *err) {
    if (layer->width == 0) {
        return true;
    }
    limiting m = {.out.exact = exact, .layer = layer};
    m.out.values = bake_alloc_dense(layer->level.vertex_count, layer->width * sizeof(float), err);
    bool ok = m.out.values && (!surface || allocate_normals(surface, &m, with_tangents, err));
    if (ok) {
        bake_parallel_ranges(run, layer->level.vertex_count, limit_range, &m);
        m.by_corners = true;
        bake_parallel_ranges(run, layer->level.corner_count, limit_range, &m);
        ok = !m.failed || BAKE_FAIL_MEMORY(err);
    }
    free(m.further);
    free(layer->values);
    layer->values = m.out.values;
    return ok;
}
