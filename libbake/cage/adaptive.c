/* Adaptive tessellation, one level at a time. Only the faces that are too far from the surface are
 * refined, with the ring of neighbours that shapes them.
 *
 * Each vertex is put on the limit surface once, and every face that touches it uses that one. A
 * face that stops early still takes in each vertex that a finer neighbour puts on its edges. So
 * there are neither cracks nor T-junctions. */
#include "cage/cage.h"
#include "cage/flatness.h"
#include "cage/leaves.h"
#include "cage/limit.h"
#include "cage/ring.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdlib.h>
#include <string.h>

typedef struct corner_state {
    /* On a leaf's outline: the node where the corner's edge starts, or else BAKE_NO_INDEX. */
    uint32_t node;
    /* That node is still the one before, since this vertex is new. */
    bool is_pending;
} corner_state;

/* The part of one level that is still of use. */
typedef struct front {
    /* Their ids are places among the leaves' values and UVs. */
    bake_layer shape, chart;
    /* For each face that is yet to be judged, the cage's that it is part of; else BAKE_NO_INDEX. */
    uint32_t *cage_faces;
    corner_state *corners;
    /* For each corner, its place among the leaves' normals, or BAKE_NO_INDEX. */
    uint32_t *normals;
    uint32_t depth;
} front;

typedef struct tessellating {
    bake_judge judge;
    bake_leaves out;
    front at;
    /* Of this level: the next one's values, each face's verdict, and a mark for each vertex. */
    float *shape_children, *chart_children;
    uint8_t *verdicts, *marks;
} tessellating;

bake_tessellation_options bake_tessellation_defaults(void) {
    return (bake_tessellation_options){.tolerance = 0.5F,
                                       .cull_off_screen = true,
                                       .cull_back_faces = true,
                                       .max_level = BAKE_MAX_CAGE_LEVEL,
                                       .max_face_count = 50000000};
}

static void *alloc_unset(size_t count, size_t size, bake_error *err) {
    void *items = bake_alloc_dense(count, size, err);
    return items ? memset(items, 0xFF, count * size) : NULL;
}

static bool allocate_states(front *f, size_t face_count, size_t corner_count, bake_error *err) {
    f->cage_faces = alloc_unset(face_count, sizeof *f->cage_faces, err);
    f->normals = alloc_unset(corner_count, sizeof *f->normals, err);
    f->corners = bake_alloc_dense(corner_count, sizeof *f->corners, err);
    for (size_t c = 0; f->corners && c < corner_count; c++) {
        f->corners[c] = (corner_state){BAKE_NO_INDEX, false};
    }
    return f->cage_faces && f->normals && f->corners;
}

static void free_states(const front *f) {
    free(f->cage_faces);
    free(f->corners);
    free(f->normals);
}

static bool start(front *f, const bake_cage *cage, const float *points, bake_error *err) {
    if (!bake_cage_layers(&f->shape, &f->chart, cage, points, err) ||
        !allocate_states(f, cage->shape.face_count, cage->shape.corner_count, err)) {
        return false;
    }
    for (uint32_t face = 0; face < cage->shape.face_count; face++) {
        f->cage_faces[face] = bake_is_hole(cage, face) ? BAKE_NO_INDEX : face;
    }
    f->shape.ids = alloc_unset(cage->shape.vertex_count, sizeof(uint32_t), err);
    f->chart.ids = alloc_unset(cage->chart.vertex_count, sizeof(uint32_t), err);
    return f->shape.ids && f->chart.ids;
}

/* Marks the vertices of the faces that are yet to be judged, or of those that are to be split. */
static void mark_vertices(const tessellating *t, bool of_split) {
    const bake_level *l = &t->at.shape.level;
    memset(t->marks, 0, l->vertex_count);
    for (uint32_t c = 0; c < l->corner_count; c++) {
        const uint32_t face = bake_face_of(l, c);
        t->marks[l->corner_vertices[c]] |=
            of_split ? t->verdicts[face] == BAKE_SPLIT : t->at.cage_faces[face] != BAKE_NO_INDEX;
    }
}

/* Lists the marked vertices that lack a place or normals, and returns how many. A vertex on a
 * crease gets normals at every level, since its sides may have merged. */
static size_t list_shape_jobs(bake_limit_job *jobs, tessellating *t, bake_ring *ring) {
    const bake_layer *shape = &t->at.shape;
    size_t count = 0;
    for (uint32_t v = 0; v < shape->level.vertex_count; v++) {
        if (!t->marks[v] || t->at.normals[shape->level.vertex_corners[v]] != BAKE_NO_INDEX) {
            continue;
        }
        const uint32_t normal = (uint32_t)t->out.normals.count++;
        if (shape->level.is_feature[v]) {
            bake_ring_gather(ring, v);
            t->out.normals.count += bake_sector_count(ring) - 1;
        }
        shape->ids[v] =
            shape->ids[v] == BAKE_NO_INDEX ? (uint32_t)t->out.values.count++ : shape->ids[v];
        jobs[count++] = (bake_limit_job){v, shape->ids[v], normal, normal + 1};
    }
    return count;
}

static size_t list_chart_jobs(bake_limit_job *jobs, tessellating *t) {
    const bake_layer *chart = &t->at.chart;
    size_t count = 0;
    for (size_t c = 0; c < chart->level.corner_count; c++) {
        const uint32_t v = chart->level.corner_vertices[c];
        if (t->marks[t->at.shape.level.corner_vertices[c]] && chart->ids[v] == BAKE_NO_INDEX) {
            chart->ids[v] = (uint32_t)t->out.uvs.count++;
            jobs[count++] = (bake_limit_job){v, chart->ids[v]};
        }
    }
    return count;
}

static bool place_vertices(tessellating *t, bake_error *err) {
    const front *f = &t->at;
    const bake_run *run = &t->judge.options.run;
    bake_ring ring;
    bake_limit_job *jobs = bake_alloc_dense(
        BAKE_MAX(f->shape.level.vertex_count, f->chart.level.vertex_count), sizeof *jobs, err);
    bool ok = (bake_ring_create(&ring, &f->shape.level) || BAKE_FAIL(err, "out of memory")) && jobs;
    mark_vertices(t, false);
    size_t count = ok ? list_shape_jobs(jobs, t, &ring) : 0;
    ok = ok && bake_pile_reserve(&t->out.values, 0, err) &&
         bake_pile_reserve(&t->out.normals, 0, err) &&
         bake_layer_limit_some(
             &(bake_limits){t->out.values.items, t->out.normals.items, NULL, f->normals, true},
             &f->shape, jobs, count, run, err);
    count = ok ? list_chart_jobs(jobs, t) : 0;
    ok = ok && bake_pile_reserve(&t->out.uvs, 0, err) &&
         bake_layer_limit_some(&(bake_limits){t->out.uvs.items, .exact = true}, &f->chart, jobs,
                               count, run, err);
    bake_ring_free(&ring);
    free(jobs);
    return ok;
}

static bake_outline_node node_at(const front *f, uint32_t corner, uint32_t next) {
    return (bake_outline_node){
        f->shape.ids[f->shape.level.corner_vertices[corner]], f->normals[corner],
        f->chart.width ? f->chart.ids[f->chart.level.corner_vertices[corner]] : 0, next};
}

/* Puts the new vertices on the outlines of the coarser leaves beside them. */
static bool extend_outlines(tessellating *t, bake_error *err) {
    const front *f = &t->at;
    for (uint32_t c = 0; c < f->shape.level.corner_count; c++) {
        corner_state *state = &f->corners[c];
        if (state->is_pending && t->marks[f->shape.level.corner_vertices[c]]) {
            if (!bake_pile_reserve(&t->out.nodes, 1, err)) {
                return false;
            }
            bake_outline_node *nodes = t->out.nodes.items;
            nodes[t->out.nodes.count] = node_at(f, c, nodes[state->node].next);
            nodes[state->node].next = (uint32_t)t->out.nodes.count;
            *state = (corner_state){(uint32_t)t->out.nodes.count++, false};
        } else if (state->is_pending) {
            *state = (corner_state){BAKE_NO_INDEX, false};
        }
    }
    return true;
}

static bake_piece piece_of(const tessellating *t, size_t face) {
    const front *f = &t->at;
    const bake_level *l = &f->shape.level;
    const size_t width = f->shape.width;
    bake_piece p = {.middle = vec3_load(t->shape_children + width * (l->vertex_count + face))};
    for (uint32_t i = 0; i < 4; i++) {
        const uint32_t c = bake_face_start(l, face) + i;
        const bake_outline_node node = node_at(f, c, 0);
        p.limits[i] = vec3_load((const float *)t->out.values.items + width * node.vertex);
        p.normals[i] = vec3_load((const float *)t->out.normals.items + 3 * (size_t)node.normal);
        p.corners[i] = vec3_load(t->shape_children + width * l->corner_vertices[c]);
        p.edges[i] = vec3_load(t->shape_children + width * bake_edge_point(l, c));
        /* A hole's rim is a border too. */
        const uint32_t across = bake_face_of(l, l->radial[c]);
        p.is_sharp[i] = bake_edge_sharpness(l, c) > 0 || f->cage_faces[across] == BAKE_NO_INDEX;
        for (size_t k = 0; f->chart.width && k < 2; k++) {
            p.uvs[i][k] = (double)((const float *)t->out.uvs.items)[2 * (size_t)node.uv + k];
        }
    }
    return p;
}

static void judge_faces(void *context, size_t first, size_t end) {
    const tessellating *t = context;
    for (size_t face = first; face < end; face++) {
        bake_verdict verdict = t->at.cage_faces[face] == BAKE_NO_INDEX ? BAKE_CULL : BAKE_SPLIT;
        if (verdict == BAKE_SPLIT && bake_face_size(&t->at.shape.level, face) == 4) {
            const bake_piece piece = piece_of(t, face);
            verdict = bake_judge_piece(&t->judge, &piece);
            verdict = verdict == BAKE_SPLIT && t->at.depth >= t->judge.options.max_level ? BAKE_KEEP
                                                                                         : verdict;
        }
        t->verdicts[face] = (uint8_t)verdict;
    }
}

/* The limit of a quad's middle, whose ring is the quad's own nine children. */
static void put_middle(bake_pile *pile, const bake_layer *layer, const float *children,
                       size_t face) {
    const bake_level *l = &layer->level;
    float *out = (float *)pile->items + layer->width * pile->count++;
    for (size_t k = 0; k < layer->width; k++) {
        const float middle = children[layer->width * (l->vertex_count + face) + k];
        float sum = 0;
        for (uint32_t c = bake_face_start(l, face); c < bake_face_start(l, face + 1); c++) {
            sum += 4 * (children[layer->width * bake_edge_point(l, c) + k] - middle) +
                   (children[layer->width * l->corner_vertices[c] + k] - middle);
        }
        out[k] = middle + sum / 36;
    }
}

static bool borders_a_split(const tessellating *t, size_t face) {
    const bake_level *l = &t->at.shape.level;
    for (uint32_t c = bake_face_start(l, face); c < bake_face_start(l, face + 1); c++) {
        for (uint32_t other = l->radial[c]; other != c; other = l->radial[other]) {
            if (t->verdicts[bake_face_of(l, other)] == BAKE_SPLIT) {
                return true;
            }
        }
    }
    return false;
}

static bool add_leaf(tessellating *t, size_t face, bake_error *err) {
    bake_leaves *out = &t->out;
    if (!bake_pile_reserve(&out->nodes, 5, err) || !bake_pile_reserve(&out->leaves, 1, err) ||
        !bake_pile_reserve(&out->values, 1, err) || !bake_pile_reserve(&out->normals, 1, err) ||
        !bake_pile_reserve(&out->uvs, 1, err)) {
        return false;
    }
    bake_outline_node *nodes = out->nodes.items;
    bake_leaf leaf = {t->at.cage_faces[face], (uint32_t)out->nodes.count, BAKE_NO_INDEX};
    for (uint32_t i = 0; i < 4; i++) {
        const uint32_t c = bake_face_start(&t->at.shape.level, face) + i;
        t->at.corners[c].node = leaf.first_node + i;
        nodes[out->nodes.count++] = node_at(&t->at, c, leaf.first_node + (i + 1) % 4);
    }
    if (borders_a_split(t, face)) {
        const bake_piece piece = piece_of(t, face);
        leaf.hub = (uint32_t)out->nodes.count++;
        nodes[leaf.hub] = (bake_outline_node){
            (uint32_t)out->values.count, (uint32_t)out->normals.count, (uint32_t)out->uvs.count};
        put_middle(&out->values, &t->at.shape, t->shape_children, face);
        put_middle(&out->uvs, &t->at.chart, t->chart_children, face);
        vec3_store((float *)out->normals.items + 3 * out->normals.count++,
                   bake_piece_normal(&piece));
    }
    ((bake_leaf *)out->leaves.items)[out->leaves.count++] = leaf;
    return true;
}

/* Whether a vertex's sides may be others at the next level. */
static bool is_settling(const bake_level *l, uint32_t vertex) {
    bool settling = l->vertex_sharpness[vertex] > 0 && l->vertex_sharpness[vertex] <= 1;
    uint32_t c = l->vertex_corners[vertex];
    do {
        settling = settling || (l->corner_sharpness[c] > 0 && l->corner_sharpness[c] <= 1);
        c = l->ring[c];
    } while (c != l->vertex_corners[vertex]);
    return settling;
}

enum { SETTLING = 2 };

/* A face's state goes to its children, whose corners start at 4 * first_child. */
static void hand_down(const front *next, const tessellating *t, uint32_t face,
                      uint32_t first_child) {
    const front *f = &t->at;
    const bake_level *l = &f->shape.level;
    const uint32_t start = bake_face_start(l, face);
    for (uint32_t c = start; c < bake_face_start(l, face + 1); c++) {
        const uint32_t at_vertex = bake_child_corner(l, c, 0) - 4 * start + 4 * first_child;
        const uint32_t at_middle =
            bake_child_corner(l, bake_next_corner(l, c), 3) - 4 * start + 4 * first_child;
        next->cage_faces[first_child + c - start] =
            t->verdicts[face] == BAKE_SPLIT ? f->cage_faces[face] : BAKE_NO_INDEX;
        next->normals[at_vertex] =
            t->marks[l->corner_vertices[c]] == SETTLING ? BAKE_NO_INDEX : f->normals[c];
        next->corners[at_vertex].node = f->corners[c].node;
        next->corners[at_middle] =
            (corner_state){f->corners[c].node, f->corners[c].node != BAKE_NO_INDEX};
    }
}

/* Gives the first corner of each face at a marked vertex, and returns how many there are. */
static size_t list_faces(uint32_t *firsts, size_t *corner_count, const tessellating *t) {
    const bake_level *l = &t->at.shape.level;
    size_t count = 0;
    for (uint32_t face = 0; face < l->face_count; face++) {
        bool is_needed = false;
        for (uint32_t c = bake_face_start(l, face); c < bake_face_start(l, face + 1); c++) {
            is_needed = is_needed || t->marks[l->corner_vertices[c]];
        }
        firsts[count] = bake_face_start(l, face);
        count += is_needed;
        *corner_count += is_needed ? bake_face_size(l, face) : 0;
    }
    return count;
}

/* Leaves a front without faces when nothing is split. */
static bool descend(tessellating *t, bake_error *err) {
    front *f = &t->at;
    const bake_level *l = &f->shape.level;
    const bake_tessellation_options *o = &t->judge.options;
    mark_vertices(t, true);
    for (uint32_t v = 0; v < l->vertex_count; v++) {
        t->marks[v] = t->marks[v] && l->is_feature[v] && is_settling(l, v) ? SETTLING : t->marks[v];
    }
    uint32_t *firsts = bake_alloc_dense(l->face_count, sizeof *firsts, err);
    size_t child_count = 0;
    const size_t count = firsts ? list_faces(firsts, &child_count, t) : 0;
    front next = {.depth = f->depth + 1};
    bool ok = firsts &&
              (t->out.leaves.count + child_count <= o->max_face_count ||
               BAKE_FAIL(err, "this tolerance needs more than %u faces", o->max_face_count)) &&
              allocate_states(&next, child_count, 4 * child_count, err);
    for (uint32_t i = 0, child = 0; ok && i < count; i++) {
        hand_down(&next, t, bake_face_of(l, firsts[i]), child);
        child += bake_face_size(l, bake_face_of(l, firsts[i]));
    }
    ok = ok && bake_layer_cut(&f->shape, firsts, count, err) &&
         bake_layer_cut(&f->chart, firsts, count, err) &&
         bake_layer_refine(&f->shape, BAKE_DETAIL_ALL, &o->run, err) &&
         bake_layer_refine(&f->chart, BAKE_DETAIL_ALL, &o->run, err);
    next.shape = f->shape;
    next.chart = f->chart;
    free_states(f);
    *f = next;
    free(firsts);
    return ok;
}

static bool do_level(tessellating *t, bake_error *err) {
    const bake_run *run = &t->judge.options.run;
    const size_t face_count = t->at.shape.level.face_count;
    t->verdicts = bake_alloc(face_count, 1, err);
    t->marks = bake_alloc(t->at.shape.level.vertex_count, 1, err);
    t->shape_children = bake_layer_child_values(&t->at.shape, run, err);
    t->chart_children = bake_layer_child_values(&t->at.chart, run, err);
    bool ok = t->verdicts && t->marks && t->shape_children && t->chart_children &&
              place_vertices(t, err) && extend_outlines(t, err);
    if (ok) {
        bake_parallel_ranges(run, face_count, judge_faces, t);
    }
    for (size_t face = 0; ok && face < face_count; face++) {
        ok = t->verdicts[face] != BAKE_KEEP || add_leaf(t, face, err);
    }
    free(t->shape_children);
    free(t->chart_children);
    ok = ok && descend(t, err);
    free(t->verdicts);
    free(t->marks);
    return ok;
}

bool bake_cage_tessellate(bake_surface *surface, const bake_cage *cage, const float *points,
                          const bake_tessellation_options *options, bake_error *err) {
    tessellating t = {.out = {.normals.size = sizeof(float[3]),
                              .uvs.size = sizeof(float[2]),
                              .nodes.size = sizeof(bake_outline_node),
                              .leaves.size = sizeof(bake_leaf)}};
    *surface = (bake_surface){0};
    bool ok = bake_judge_init(&t.judge, options, cage, err) && start(&t.at, cage, points, err);
    t.out.values.size = t.at.shape.width * sizeof(float);
    while (ok && t.at.shape.level.face_count > 0) {
        ok = do_level(&t, err);
    }
    bake_layer_free(&t.at.shape);
    bake_layer_free(&t.at.chart);
    free_states(&t.at);
    ok = ok && bake_leaves_surface(surface, &t.out, cage, err) &&
         (!options->displacement.map || bake_surface_displace(surface, &t.judge.relief, err)) &&
         (!options->with_tangents || bake_surface_align_tangents(surface, err));
    bake_leaves_free(&t.out);
    if (!ok) {
        bake_surface_free(surface);
    }
    return ok;
}
