/* One step of Catmull and Clark 1978, Recursively Generated B-Spline Surfaces on Arbitrary
 * Topological Meshes. */
#include "cage/layer.h"

#include "cage/ring.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct stepping {
    const bake_layer *layer;
    float *children;
    atomic_bool failed;
} stepping;

/* A step, with what the compiler may know of it. */
typedef struct step {
    bake_level level;
    const float *restrict values;
    float *restrict children;
    size_t width;
} step;

BAKE_INLINE void face_point(const step *s, size_t face) {
    const uint32_t *vertices = s->level.corner_vertices + bake_face_start(&s->level, face);
    const size_t size = bake_face_size(&s->level, face);
    float *out = s->children + (s->level.vertex_count + face) * s->width;
#pragma GCC unroll 4
    for (size_t c = 0; c < s->width; c++) {
        const float first = s->values[vertices[0] * s->width + c];
        float sum = 0;
#pragma GCC unroll 4
        for (size_t i = 1; i < size; i++) {
            sum += s->values[vertices[i] * s->width + c] - first;
        }
        out[c] = first + sum / (float)size;
    }
}

BAKE_INLINE void edge_point(const step *s, size_t edge) {
    const bake_level *l = &s->level;
    const uint32_t corner = l->edge_corners[edge];
    const float *a = s->values + l->corner_vertices[corner] * s->width;
    const float *b = s->values + bake_far_vertex(l, corner) * s->width;
    const float *left = s->children + bake_face_point(l, corner) * s->width;
    const float *right = s->children + bake_face_point(l, l->radial[corner]) * s->width;
    const float sharpness = l->is_linear ? 1 : bake_edge_sharpness(l, corner);
    const float smooth = 0.25F * (1 - BAKE_MIN(sharpness, 1.0F));
    float *out = s->children + (l->vertex_count + l->face_count + edge) * s->width;
#pragma GCC unroll 4
    for (size_t c = 0; c < s->width; c++) {
        out[c] = (0.5F - smooth) * (a[c] + b[c]) + smooth * (left[c] + right[c]);
    }
}

/* Returns false, and leaves the vertex, unless it is a plain one of four faces. */
BAKE_INLINE bool regular_vertex_point(const step *s, size_t vertex) {
    const bake_level *l = &s->level;
    if (l->is_feature[vertex] || l->is_linear) {
        return false;
    }
    const float *far[4];
    const float *faces[4];
    const uint32_t start = l->vertex_corners[vertex];
    uint32_t corner = start;
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        far[i] = s->values + bake_far_vertex(l, corner) * s->width;
        faces[i] = s->children + bake_face_point(l, corner) * s->width;
        corner = l->ring[corner];
        if ((corner == start) != (i == 3)) {
            return false;
        }
    }
#pragma GCC unroll 4
    for (size_t c = 0; c < s->width; c++) {
        const float around = ((far[0][c] + far[2][c]) + (far[1][c] + far[3][c])) +
                             ((faces[0][c] + faces[2][c]) + (faces[1][c] + faces[3][c]));
        s->children[vertex * s->width + c] =
            0.5F * s->values[vertex * s->width + c] + 0.0625F * around;
    }
    return true;
}

typedef enum pass { FACES, EDGES, VERTICES } pass;

BAKE_INLINE void run_pass(const step *s, pass which, size_t first, size_t end, bake_ring *ring) {
    for (size_t i = first; i < end; i++) {
        if (which == FACES) {
            face_point(s, i);
        } else if (which == EDGES) {
            edge_point(s, i);
        } else if (!regular_vertex_point(s, i)) {
            bake_ring_gather(ring, (uint32_t)i);
            bake_mask_child(ring);
            bake_mask_apply(s->children + i * s->width, ring, s->values, s->width, s->width);
        }
    }
}

/* Positions on quads are most of all work, and get code of their own. */
BAKE_INLINE void dispatch(const stepping *job, pass which, size_t first, size_t end,
                          bake_ring *ring) {
    const bake_layer *layer = job->layer;
    if (layer->width == 3 && !layer->level.face_starts) {
        run_pass(&(step){bake_level_of_quads(&layer->level), layer->values, job->children, 3},
                 which, first, end, ring);
    } else {
        run_pass(&(step){layer->level, layer->values, job->children, layer->width}, which, first,
                 end, ring);
    }
}

static void step_faces(void *context, size_t first, size_t end) {
    dispatch(context, FACES, first, end, NULL);
}

static void step_edges(void *context, size_t first, size_t end) {
    dispatch(context, EDGES, first, end, NULL);
}

static void step_vertices(void *context, size_t first, size_t end) {
    stepping *job = context;
    bake_ring ring;
    if (bake_ring_create(&ring, &job->layer->level)) {
        dispatch(job, VERTICES, first, end, &ring);
    } else {
        job->failed = true;
    }
    bake_ring_free(&ring);
}

float *bake_layer_child_values(const bake_layer *layer, const bake_run *run, bake_error *err) {
    const bake_level *l = &layer->level;
    stepping job = {
        layer, bake_alloc_dense(bake_child_vertex_count(l), layer->width * sizeof(float), err)};
    if (job.children) {
        bake_parallel_ranges(run, l->face_count, step_faces, &job);
        bake_parallel_ranges(run, l->edge_count, step_edges, &job);
        bake_parallel_ranges(run, l->vertex_count, step_vertices, &job);
    }
    if (job.failed) {
        bake_error_set(err, BAKE_ERROR_NO_MEMORY, "out of memory");
        free(job.children);
        return NULL;
    }
    return job.children;
}

bool bake_layer_refine(bake_layer *layer, bake_detail detail, const bake_run *run,
                       bake_error *err) {
    if (layer->width == 0) {
        return true;
    }
    bake_layer child = {.owns_level = true, .width = layer->width};
    bool ok = bake_level_refine(&child.level, &layer->level, detail, run, err);
    child.values = ok ? bake_layer_child_values(layer, run, err) : NULL;
    child.ids = child.values && layer->ids
                    ? bake_alloc_dense(child.level.vertex_count, sizeof *child.ids, err)
                    : NULL;
    if (child.ids) {
        memset(child.ids, 0xFF, child.level.vertex_count * sizeof *child.ids);
        memcpy(child.ids, layer->ids, layer->level.vertex_count * sizeof *child.ids);
    }
    ok = child.values && (child.ids || !layer->ids);
    bake_layer_free(layer);
    *layer = child;
    return ok;
}

void bake_layer_free(bake_layer *layer) {
    if (layer->owns_level) {
        bake_level_free(&layer->level);
    }
    free(layer->values);
    free(layer->ids);
    *layer = (bake_layer){.width = 0};
}
