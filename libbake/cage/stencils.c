/* Stencils, by subdividing the identity matrix: each control vertex around a face gets a channel of
 * its own. That is done once for each kind of neighbourhood, and most cages have few. */
#include "cage/cage.h"
#include "cage/leaves.h"
#include "cage/ring.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct pattern {
    /* The face, and then those around it. */
    bake_level level;
    uint32_t hash, first_weight, row_count;
    /* For each row, a corner of the face's descendants that has its vertex. */
    uint32_t *row_corners;
} pattern;

typedef struct building {
    bake_cage *cage;
    double max_bytes;
    bake_cutter cutter;
    /* For gathering: the faces' first corners, and a mark for each face that is among them. */
    uint32_t *firsts;
    bool *is_listed;
    /* Open-addressed: a pattern's index, plus one. */
    uint32_t *table;
    size_t mask;
    bake_pile patterns, blocks, supports, vertex_targets, normal_targets, weights;
    bool *has_vertex, *has_normal;
} building;

/* Lists the first `own` faces from `face` on, and then the others at their vertices in the order
 * that they are met. Equal neighbourhoods then give equal levels, however the cage numbers them. */
static size_t gather(uint32_t *firsts, bool *is_listed, const bake_level *l, uint32_t face,
                     uint32_t own) {
    size_t count = 0;
    for (uint32_t f = face; f < face + own; f++) {
        firsts[count++] = bake_face_start(l, f);
        is_listed[f] = true;
    }
    for (uint32_t c = bake_face_start(l, face); c < bake_face_start(l, face + own); c++) {
        for (uint32_t other = l->ring[c]; other != c; other = l->ring[other]) {
            if (!is_listed[bake_face_of(l, other)]) {
                is_listed[bake_face_of(l, other)] = true;
                firsts[count++] = other;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        is_listed[bake_face_of(l, firsts[i])] = false;
    }
    return count;
}

typedef struct words {
    const void *data;
    size_t count;
} words;

enum { KEYS = 7 };

static void keys_of(words keys[KEYS], const bake_level *l) {
    const words all[KEYS] = {{l->corner_vertices, l->corner_count},
                             {l->corner_edges, l->corner_count},
                             {l->ring, l->corner_count},
                             {l->radial, l->corner_count},
                             {l->corner_sharpness, l->corner_count},
                             {l->vertex_sharpness, l->vertex_count},
                             {l->face_starts, l->face_starts ? l->face_count : 0}};
    memcpy(keys, all, sizeof all);
}

static uint32_t hash_of(const bake_level *l) {
    words keys[KEYS];
    keys_of(keys, l);
    uint64_t hash = 0;
    for (size_t k = 0; k < KEYS; k++) {
        for (size_t i = 0; i < keys[k].count; i++) {
            uint32_t word = 0;
            memcpy(&word, (const char *)keys[k].data + 4 * i, sizeof word);
            hash = hash * 0x100000001B3U + word;
        }
    }
    return bake_hash((uint32_t)(hash >> 32), (uint32_t)hash);
}

static bool is_same(const bake_level *a, const bake_level *b) {
    words keys[2][KEYS];
    keys_of(keys[0], a);
    keys_of(keys[1], b);
    bool same = true;
    for (size_t k = 0; same && k < KEYS; k++) {
        same = keys[0][k].count == keys[1][k].count &&
               (keys[0][k].count == 0 ||
                memcmp(keys[0][k].data, keys[1][k].data, 4 * keys[0][k].count) == 0);
    }
    return same;
}

/* Keeps only what shapes the first face's descendants, which stay first. Returns their number. */
static uint32_t refine_pattern(bake_layer *layer, uint32_t level, bake_error *err) {
    uint32_t own = 1;
    for (uint32_t step = 0; own && step < level; step++) {
        own = bake_face_start(&layer->level, own);
        bool ok = bake_layer_refine(layer, BAKE_DETAIL_ALL, &(bake_run){.thread_count = 1}, err);
        uint32_t *firsts = bake_alloc(layer->level.face_count, sizeof *firsts, err);
        bool *is_listed = bake_alloc(layer->level.face_count, sizeof *is_listed, err);
        ok = ok && firsts && is_listed &&
             bake_layer_cut(layer, firsts, gather(firsts, is_listed, &layer->level, 0, own), err);
        own = ok ? own : 0;
        free(firsts);
        free(is_listed);
    }
    return own;
}

/* The start of the sector that a corner is in. */
static uint32_t sector_of(const bake_ring *ring, uint32_t corner) {
    for (uint32_t first = 0;;) {
        const uint32_t end = bake_sector_end(ring, first);
        for (uint32_t i = first; i < end; i++) {
            if (ring->spokes[i].corner == corner) {
                return first;
            }
        }
        first = BAKE_MAX(end, first + 1);
    }
}

static void put_row(float *weights, const bake_layer *layer, bake_ring *ring, float *scratch,
                    uint32_t corner, bool limit) {
    const uint32_t vertex = layer->level.corner_vertices[corner];
    bake_ring_gather(ring, vertex);
    for (int matrix = 0; matrix < (limit ? 3 : 1); matrix++) {
        if (matrix == 0) {
            bake_mask_limit(ring, false);
        } else {
            bake_mask_tangent(ring, sector_of(ring, corner), matrix - 1);
        }
        bake_mask_apply(scratch, ring, layer->values, layer->width, layer->width);
        for (size_t k = 0; k < layer->width; k++) {
            weights[((size_t)matrix * layer->width + k) * BAKE_LANES] =
                limit ? scratch[k] : layer->values[vertex * layer->width + k];
        }
    }
}

static bool check_size(const building *b, double more_bytes, bake_error *err) {
    const double bytes = more_bytes + 4 * (double)(b->weights.count + b->supports.count +
                                                   2 * b->vertex_targets.count);
    return bytes <= b->max_bytes ||
           BAKE_FAIL(err, OVER_LIMIT, "the stencils of level %u need more than %.0f MB",
                     b->cage->stencils.level, b->max_bytes / 1e6);
}

static bool starts_sector(bake_ring *ring, uint32_t corner) {
    bake_ring_gather(ring, ring->level->corner_vertices[corner]);
    const uint32_t first = sector_of(ring, corner);
    bool is_lowest = true;
    for (uint32_t i = first, end = bake_sector_end(ring, first); i < end; i++) {
        is_lowest = is_lowest && ring->spokes[i].corner >= corner;
    }
    return is_lowest;
}

/* A row for each vertex; and for each of its normals, should the face come to it twice. */
static bool list_rows(pattern *p, bake_ring *ring, uint32_t own, bool limit, bake_error *err) {
    const bake_level *l = ring->level;
    p->row_corners = bake_alloc(bake_face_start(l, own), sizeof *p->row_corners, err);
    for (uint32_t c = 0; p->row_corners && c < bake_face_start(l, own); c++) {
        /* A cut leaves each vertex with its first corner. */
        const uint32_t v = l->corner_vertices[c];
        if (l->vertex_corners[v] == c || (limit && l->is_feature[v] && starts_sector(ring, c))) {
            p->row_corners[p->row_count++] = c;
        }
    }
    return p->row_corners != NULL;
}

static bool put_weights(building *b, pattern *p, const bake_layer *layer, uint32_t own,
                        bake_error *err) {
    const bool limit = b->cage->stencils.limit;
    const size_t group_size = (limit ? 3 : 1) * layer->width * BAKE_LANES;
    float *scratch = bake_alloc(layer->width, sizeof *scratch, err);
    bake_ring ring;
    bool ok = (bake_ring_create(&ring, &layer->level) || BAKE_FAIL_MEMORY(err)) && scratch &&
              list_rows(p, &ring, own, limit, err);
    const size_t count = bake_ceil_div(p->row_count, BAKE_LANES) * group_size;
    ok = ok && bake_pile_reserve(&b->weights, count, err);
    if (ok) {
        float *weights =
            memset((float *)b->weights.items + b->weights.count, 0, count * sizeof(float));
        p->first_weight = (uint32_t)b->weights.count;
        b->weights.count += count;
        for (size_t row = 0; row < p->row_count; row++) {
            put_row(weights + row / BAKE_LANES * group_size + row % BAKE_LANES, layer, &ring,
                    scratch, p->row_corners[row], limit);
        }
    }
    bake_ring_free(&ring);
    free(scratch);
    return ok;
}

static bool solve(building *b, pattern *p, bake_error *err) {
    const uint32_t level = b->cage->stencils.level;
    const size_t width = p->level.vertex_count;
    const double vertex_bound =
        4.0 * p->level.corner_count + 4 * ldexp(bake_face_size(&p->level, 0), 2 * (int)level - 2);
    if (!check_size(b, 12 * vertex_bound * (double)width, err)) {
        return false;
    }
    bake_layer layer = {
        .level = p->level, .values = bake_alloc(width * width, sizeof(float), err), .width = width};
    for (size_t k = 0; layer.values && k < width; k++) {
        layer.values[k * width + k] = 1;
    }
    const uint32_t own = layer.values ? refine_pattern(&layer, level, err) : 0;
    const bool ok = own && put_weights(b, p, &layer, own, err);
    bake_layer_free(&layer);
    return ok;
}

/* Leaves the neighbourhood's vertices in the cutter. */
static const pattern *pattern_of(building *b, uint32_t face, bake_error *err) {
    const bake_level *l = &b->cage->shape;
    pattern p = {.hash = 0};
    if (!bake_level_cut(&p.level, &b->cutter, l, b->firsts,
                        gather(b->firsts, b->is_listed, l, face, 1), err) ||
        !bake_pile_reserve(&b->patterns, 1, err)) {
        bake_level_free(&p.level);
        return NULL;
    }
    pattern *patterns = b->patterns.items;
    p.hash = hash_of(&p.level);
    size_t slot = p.hash & b->mask;
    for (; b->table[slot]; slot = (slot + 1) & b->mask) {
        const pattern *known = &patterns[b->table[slot] - 1];
        if (known->hash == p.hash && is_same(&known->level, &p.level)) {
            bake_level_free(&p.level);
            return known;
        }
    }
    patterns[b->patterns.count++] = p;
    b->table[slot] = (uint32_t)b->patterns.count;
    return solve(b, &patterns[b->patterns.count - 1], err) ? &patterns[b->patterns.count - 1]
                                                           : NULL;
}

static void add_target(bake_pile *targets, bool *is_taken, uint32_t index) {
    ((uint32_t *)targets->items)[targets->count++] = is_taken[index] ? BAKE_NO_INDEX : index;
    is_taken[index] = true;
}

static bool add_block(building *b, uint32_t face, bake_error *err) {
    const bake_surface *s = &b->cage->stencils.surface;
    const pattern *p = pattern_of(b, face, err);
    if (!p || !check_size(b, 0, err) || !bake_pile_reserve(&b->blocks, 1, err) ||
        !bake_pile_reserve(&b->supports, p->level.vertex_count, err) ||
        !bake_pile_reserve(&b->vertex_targets, p->row_count, err) ||
        (s->normal_count && !bake_pile_reserve(&b->normal_targets, p->row_count, err))) {
        return false;
    }
    ((bake_stencil_block *)b->blocks.items)[b->blocks.count++] =
        (bake_stencil_block){(uint32_t)b->supports.count, (uint32_t)b->vertex_targets.count,
                             p->first_weight, p->level.vertex_count, p->row_count};
    memcpy((uint32_t *)b->supports.items + b->supports.count, b->cutter.old_vertices,
           p->level.vertex_count * sizeof(uint32_t));
    b->supports.count += p->level.vertex_count;
    for (size_t row = 0; row < p->row_count; row++) {
        const size_t corner = bake_surface_start(s, s->first_faces[face]) + p->row_corners[row];
        add_target(&b->vertex_targets, b->has_vertex, s->indices[corner]);
        if (s->normal_count) {
            add_target(&b->normal_targets, b->has_normal, bake_surface_normal_index(s, corner));
        }
    }
    return true;
}

/* Keeps what no deformation changes. */
static bool make_surface(bake_cage *cage, const bake_run *run, bake_error *err) {
    bake_stencils *t = &cage->stencils;
    const bake_subdivision_options options = {.level = t->level, .limit = t->limit, .run = *run};
    const bool ok = bake_cage_subdivide(&t->surface, cage, cage->points, &options, err) &&
                    bake_surface_compact(&t->surface, err);
    free(t->surface.positions);
    free(t->surface.normals);
    free(t->surface.occlusion);
    t->surface.positions = t->surface.normals = NULL;
    t->surface.occlusion = NULL;
    return ok;
}

static void finish(building *b) {
    bake_stencils *t = &b->cage->stencils;
    *t = (bake_stencils){t->level,
                         t->limit,
                         (uint32_t)b->blocks.count,
                         (uint32_t)b->supports.count,
                         (uint32_t)b->vertex_targets.count,
                         (uint32_t)b->weights.count,
                         b->blocks.items,
                         b->supports.items,
                         b->vertex_targets.items,
                         b->normal_targets.items,
                         b->weights.items,
                         t->surface};
    pattern *patterns = b->patterns.items;
    for (size_t i = 0; i < b->patterns.count; i++) {
        bake_level_free(&patterns[i].level);
        free(patterns[i].row_corners);
    }
    bake_cutter_free(&b->cutter);
    void *const arrays[] = {patterns, b->firsts,     b->is_listed,
                            b->table, b->has_vertex, b->has_normal};
    for (size_t i = 0; i < BAKE_COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
}

bool bake_cage_make_stencils(bake_cage *cage, uint32_t level, bool limit, double max_bytes,
                             const bake_run *run, bake_error *err) {
    const size_t face_count = cage->shape.face_count;
    bake_cage_free_stencils(cage);
    cage->stencils = (bake_stencils){level, limit};
    building b = {.cage = cage,
                  .max_bytes = max_bytes,
                  .mask = 1,
                  .patterns.size = sizeof(pattern),
                  .blocks.size = sizeof(bake_stencil_block),
                  .supports.size = 4,
                  .vertex_targets.size = 4,
                  .normal_targets.size = 4,
                  .weights.size = 4};
    while (b.mask < 2 * face_count) {
        b.mask = 2 * b.mask + 1;
    }
    bool ok = make_surface(cage, run, err);
    b.firsts = bake_alloc(face_count, sizeof *b.firsts, err);
    b.is_listed = bake_alloc(face_count, sizeof *b.is_listed, err);
    b.table = bake_alloc(b.mask + 1, sizeof *b.table, err);
    b.has_vertex = bake_alloc(cage->stencils.surface.vertex_count, sizeof(bool), err);
    b.has_normal = bake_alloc(cage->stencils.surface.normal_count, sizeof(bool), err);
    ok = ok && b.firsts && b.is_listed && b.table && b.has_vertex && b.has_normal;
    for (uint32_t face = 0; ok && face < face_count; face++) {
        ok = bake_is_hole(cage, face) || add_block(&b, face, err);
    }
    finish(&b);
    if (!ok) {
        bake_cage_free_stencils(cage);
    }
    return ok;
}
