/* Adaptive tessellation, one level at a time. Only the faces that are too far from the surface are
 * refined, with the ring of neighbours that shapes them.
 *
 * Each vertex is put on the limit surface once, and every face that touches it uses that one. A
 * face that stops early still takes in each vertex that a finer neighbour puts on its edges. So
 * there are neither cracks nor T-junctions. */
#include "cage/flatness.h"
#include "cage/front.h"
#include "cage/leaves.h"
#include "cage/limit.h"
#include "cage/ring.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdlib.h>

typedef struct tessellating {
    bake_judge judge;
    bake_leaves out;
    bake_front at;
    /* The next level's values. */
    float *shape_children, *chart_children;
} tessellating;

bake_tessellation_options bake_tessellation_defaults(void) {
    return (bake_tessellation_options){.tolerance = 0.5F,
                                       .cull_off_screen = true,
                                       .cull_back_faces = true,
                                       .max_level = BAKE_MAX_CAGE_LEVEL,
                                       .max_face_count = 50000000};
}

/* Lists the marked vertices that lack a place or normals, and returns how many. A vertex gets new
 * normals when a crease through it runs out. */
static size_t list_shape_jobs(bake_limit_job *jobs, tessellating *t, bake_ring *ring) {
    const bake_layer *shape = &t->at.shape;
    size_t count = 0;
    for (uint32_t v = 0; v < shape->level.vertex_count; v++) {
        if (!t->at.marks[v] || t->at.normals[shape->level.vertex_corners[v]] != BAKE_NO_INDEX) {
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
        if (t->at.marks[t->at.shape.level.corner_vertices[c]] && chart->ids[v] == BAKE_NO_INDEX) {
            chart->ids[v] = (uint32_t)t->out.uvs.count++;
            jobs[count++] = (bake_limit_job){v, chart->ids[v]};
        }
    }
    return count;
}

static bool place_vertices(tessellating *t, bake_error *err) {
    const bake_front *f = &t->at;
    const bake_run *run = &t->judge.options.run;
    bake_ring ring;
    bake_limit_job *jobs = bake_alloc_dense(
        BAKE_MAX(f->shape.level.vertex_count, f->chart.level.vertex_count), sizeof *jobs, err);
    bool ok = (bake_ring_create(&ring, &f->shape.level) || BAKE_FAIL_MEMORY(err)) && jobs;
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

static bake_outline_node node_at(const bake_front *f, uint32_t corner, uint32_t next) {
    return (bake_outline_node){
        f->shape.ids[f->shape.level.corner_vertices[corner]], f->normals[corner],
        f->chart.width ? f->chart.ids[f->chart.level.corner_vertices[corner]] : 0, next};
}

/* Puts the new vertices on the outlines of the coarser leaves beside them. */
static bool extend_outlines(tessellating *t, bake_error *err) {
    const bake_front *f = &t->at;
    for (uint32_t c = 0; c < f->shape.level.corner_count; c++) {
        bake_corner_state *state = &f->corners[c];
        if (state->is_pending && t->at.marks[f->shape.level.corner_vertices[c]]) {
            if (!bake_pile_reserve(&t->out.nodes, 1, err)) {
                return false;
            }
            bake_outline_node *nodes = t->out.nodes.items;
            nodes[t->out.nodes.count] = node_at(f, c, nodes[state->node].next);
            nodes[state->node].next = (uint32_t)t->out.nodes.count;
            *state = (bake_corner_state){(uint32_t)t->out.nodes.count++, false};
        } else if (state->is_pending) {
            *state = (bake_corner_state){BAKE_NO_INDEX, false};
        }
    }
    return true;
}

/* All is plain to see at a smooth vertex of three faces or more, on a lasting crease, and between
 * two such. */
static bool has_hidden_turn(const bake_level *l, uint32_t corner) {
    const uint32_t v = l->corner_vertices[corner];
    const bool has_two_faces = l->ring[l->ring[corner]] == corner;
    if (!l->is_feature[v]) {
        return has_two_faces;
    }
    const float own = l->corner_sharpness[corner];
    const float before = l->corner_sharpness[bake_previous_corner(l, corner)];
    if (BAKE_MIN(own, before) >= BAKE_INFINITELY_SHARP &&
        l->vertex_sharpness[v] >= BAKE_INFINITELY_SHARP) {
        return false;
    }
    uint32_t count = 0;
    bool is_rounded = l->vertex_sharpness[v] > 0;
    uint32_t c = corner;
    do {
        const float sharpness = l->corner_sharpness[c];
        count += (uint32_t)(sharpness > 0) + (sharpness == BAKE_OPEN_EDGE);
        is_rounded = is_rounded || (sharpness > 0 && sharpness < BAKE_INFINITELY_SHARP);
        c = l->ring[c];
    } while (c != corner && !is_rounded);
    return is_rounded || count == 1 || (count == 0 && has_two_faces) ||
           (count > 2 && BAKE_MIN(own, before) == 0);
}

static bake_piece piece_of(const tessellating *t, size_t face) {
    const bake_front *f = &t->at;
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
        p.has_hidden_turn = p.has_hidden_turn || has_hidden_turn(l, c);
        /* A hole's rim is a border too. */
        const uint32_t across = bake_face_of(l, l->radial[c]);
        const float sharpness = bake_edge_sharpness(l, c);
        p.is_sharp[i] = sharpness > 0 || f->cage_faces[across] == BAKE_NO_INDEX;
        if (sharpness > 0 && sharpness < BAKE_INFINITELY_SHARP) {
            /* A sixth of the bend across it, which halves with each step that it stays sharp. */
            const vec3 beyond = vec3_load(t->shape_children + width * (l->vertex_count + across));
            p.roundings[i] =
                ldexp(vec3_length(vec3_madd(vec3_add(p.middle, beyond), p.edges[i], -2)) / 6,
                      -(int)bake_decayed(sharpness, 1));
        }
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
        t->at.verdicts[face] = (uint8_t)verdict;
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
            if (t->at.verdicts[bake_face_of(l, other)] == BAKE_SPLIT) {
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

static bool do_level(tessellating *t, bake_error *err) {
    const bake_run *run = &t->judge.options.run;
    const size_t face_count = t->at.shape.level.face_count;
    t->shape_children = bake_layer_child_values(&t->at.shape, run, err);
    t->chart_children = bake_layer_child_values(&t->at.chart, run, err);
    bool ok =
        t->shape_children && t->chart_children && place_vertices(t, err) && extend_outlines(t, err);
    if (ok) {
        bake_parallel_ranges(run, face_count, judge_faces, t);
    }
    for (size_t face = 0; ok && face < face_count; face++) {
        ok = t->at.verdicts[face] != BAKE_KEEP || add_leaf(t, face, err);
    }
    free(t->shape_children);
    free(t->chart_children);
    return ok && bake_front_descend(&t->at, t->out.leaves.count, &t->judge.options, err);
}

/* Faces are only ever cut in four, so each of the thin faces around a vertex of great valence
 * becomes up to thousands. At a crease or in a polygon, the time also grows as the square of the
 * valence. */
static bool check_valence(const bake_cage *cage, bake_error *err) {
    return cage->shape.max_valence <= BAKE_MAX_TESSELLATED_VALENCE ||
           BAKE_FAIL(err, OVER_LIMIT,
                     "a vertex or a face has %u edges, and adaptive tessellation takes at most %d; "
                     "subdivide to one level instead",
                     cage->shape.max_valence, BAKE_MAX_TESSELLATED_VALENCE);
}

bool bake_cage_tessellate(bake_surface *surface, const bake_cage *cage, const float *points,
                          const bake_tessellation_options *options, bake_error *err) {
    if (!BAKE_GIVEN(surface, err)) {
        return false;
    }
    *surface = (bake_surface){0};
    if (!BAKE_GIVEN(cage, err) || !BAKE_GIVEN(points, err) || !BAKE_GIVEN(options, err)) {
        return false;
    }
    tessellating t = {.out = {.normals.size = sizeof(float[3]),
                              .uvs.size = sizeof(float[2]),
                              .nodes.size = sizeof(bake_outline_node),
                              .leaves.size = sizeof(bake_leaf)}};
    bool ok = bake_judge_init(&t.judge, options, cage, err) && check_valence(cage, err) &&
              bake_front_start(&t.at, cage, points, err);
    t.out.values.size = t.at.shape.width * sizeof(float);
    while (ok && t.at.shape.level.face_count > 0) {
        /* How deep it will go is not known. */
        ok = bake_progress(&options->run, (double)t.at.depth / (t.at.depth + 4), err) &&
             do_level(&t, err);
    }
    bake_front_free(&t.at);
    ok = ok && bake_leaves_surface(surface, &t.out, cage, err) &&
         (!options->displacement.map || bake_surface_displace(surface, &t.judge.relief, err)) &&
         (!options->with_tangents || bake_surface_align_tangents(surface, err));
    bake_leaves_free(&t.out);
    if (!ok) {
        bake_surface_free(surface);
    }
    return ok;
}
