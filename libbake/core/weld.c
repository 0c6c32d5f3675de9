/* Equal vertices are found with a hash table that all threads fill at once. Whatever order they
 * come in, each entry ends up holding the lowest vertex that has its key. Fans and regions are
 * disjoint sets, united across edges. */
#include "core/weld.h"

#include "core/error.h"
#include "core/memory.h"
#include "core/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_KEY_WORDS = 12, MAX_SPANS = 16, MAX_FACES_TRIED_PER_EDGE = BAKE_ALL_PAIRS_TRIED - 1 };

static const bake_run one_thread = {.thread_count = 1};

BAKE_INLINE size_t append_key(uint32_t *key, const float *array, size_t vertex, size_t size) {
    for (size_t i = 0; i < size; i++) {
        const uint32_t bits = (bake_float_bits){array[vertex * size + i]}.bits;
        key[i] = bits << 1 ? bits : 0; /* Turns -0 into 0. */
    }
    return size;
}

BAKE_INLINE size_t vertex_key(uint32_t *key, const bake_mesh *mesh, unsigned attributes,
                              size_t vertex) {
    size_t size = append_key(key, mesh->positions, vertex, 3);
    size += attributes & BAKE_MESH_NORMALS ? append_key(key + size, mesh->normals, vertex, 3) : 0;
    size += attributes & BAKE_MESH_UVS ? append_key(key + size, mesh->uvs, vertex, 2) : 0;
    size += attributes & BAKE_MESH_TANGENTS ? append_key(key + size, mesh->tangents, vertex, 4) : 0;
    return size;
}

/* An open-addressed table holds an item's index plus one, and is at most two thirds full. */
static size_t table_mask(size_t item_count) {
    size_t size = 2;
    while (size < item_count + item_count / 2 + 1) {
        size *= 2;
    }
    return size - 1;
}

typedef struct welding {
    const bake_mesh *mesh;
    unsigned attributes;
    _Atomic uint32_t *table;
    size_t mask;
    /* Each vertex's hash, then its slot in the table, and in the end the result. */
    uint32_t *welded;
} welding;

static bool are_equal(const welding *w, uint32_t a, uint32_t b) {
    uint32_t keys[2][MAX_KEY_WORDS];
    const size_t size = vertex_key(keys[0], w->mesh, w->attributes, a);
    vertex_key(keys[1], w->mesh, w->attributes, b);
    uint32_t difference = 0;
    for (size_t i = 0; i < size; i++) {
        difference |= keys[0][i] ^ keys[1][i];
    }
    return difference == 0;
}

/* Returns the slot of the vertex's key, having put the vertex there unless a lower one is. A slot
 * never changes its key, so a thread that loses a race only needs to look at it again. */
static size_t claim_slot(const welding *w, uint32_t vertex, size_t slot) {
    for (;;) {
        uint32_t held = w->table[slot];
        if (held && !are_equal(w, vertex, held - 1)) {
            slot = (slot + 1) & w->mask;
        } else if ((held && held <= vertex) ||
                   atomic_compare_exchange_weak(&w->table[slot], &held, vertex + 1)) {
            return slot;
        }
    }
}

static void add_vertices(void *context, size_t first, size_t end) {
    /* The table and the vertices that it names are read at random, so both are fetched early. */
    enum { SLOT_LEAD = 24, VERTEX_LEAD = 8 };
    const welding *w = context;
    for (size_t v = first; v < end; v++) {
        uint32_t key[MAX_KEY_WORDS];
        const size_t size = vertex_key(key, w->mesh, w->attributes, v);
        uint32_t hash = 0;
        for (size_t i = 0; i < size; i++) {
            hash = bake_hash(hash, key[i]);
        }
        w->welded[v] = (uint32_t)(hash & w->mask);
    }
    for (size_t v = first; v < end; v++) {
        if (v + SLOT_LEAD < end) {
            __builtin_prefetch(&w->table[w->welded[v + SLOT_LEAD]], 1);
            const size_t held = w->table[w->welded[v + VERTEX_LEAD]];
            __builtin_prefetch(w->mesh->positions + 3 * held);
        }
        w->welded[v] = (uint32_t)claim_slot(w, (uint32_t)v, w->welded[v]);
    }
}

static void look_up_vertices(void *context, size_t first, size_t end) {
    const welding *w = context;
    for (size_t v = first; v < end; v++) {
        w->welded[v] = w->table[w->welded[v]] - 1;
    }
}

uint32_t *bake_weld_on(const bake_run *run, const bake_mesh *mesh, unsigned attributes,
                       bake_error *err) {
    const bake_run threads = bake_run_for(run, mesh->vertex_count);
    welding w = {mesh, attributes & bake_mesh_attributes(mesh),
                 .mask = table_mask(mesh->vertex_count)};
    w.table = bake_alloc_zeroed(&threads, w.mask + 1, sizeof *w.table, err);
    w.welded = w.table ? bake_alloc_dense(mesh->vertex_count, sizeof *w.welded, err) : NULL;
    if (w.welded) {
        bake_parallel_ranges(&threads, mesh->vertex_count, add_vertices, &w);
        bake_parallel_ranges(&threads, mesh->vertex_count, look_up_vertices, &w);
    }
    free(w.table);
    return w.welded;
}

uint32_t *bake_weld(const bake_mesh *mesh, unsigned attributes, bake_error *err) {
    return bake_weld_on(&one_thread, mesh, attributes, err);
}

/* Disjoint sets, as each item's parent. A set's root is its lowest item. */
static uint32_t root_of(uint32_t *parents, size_t item) {
    while (parents[item] != item) {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    return (uint32_t)item;
}

static void unite(uint32_t *parents, size_t item_a, size_t item_b) {
    const uint32_t a = root_of(parents, item_a);
    const uint32_t b = root_of(parents, item_b);
    parents[BAKE_MAX(a, b)] = BAKE_MIN(a, b);
}

uint32_t *bake_smooth_regions(const bake_mesh *mesh, bake_error *err) {
    uint32_t *parents = bake_weld(mesh, BAKE_MESH_NORMALS | BAKE_MESH_UVS, err);
    uint32_t *regions = parents ? bake_alloc(mesh->triangle_count, sizeof *regions, err) : NULL;
    for (size_t t = 0; regions && t < mesh->triangle_count; t++) {
        unite(parents, mesh->indices[3 * t], mesh->indices[3 * t + 1]);
        unite(parents, mesh->indices[3 * t], mesh->indices[3 * t + 2]);
    }
    for (size_t t = 0; regions && t < mesh->triangle_count; t++) {
        regions[t] = 1 + root_of(parents, mesh->indices[3 * t]);
    }
    free(parents);
    return regions;
}

/* The edge that leaves a corner, with the end at the lower welded vertex first. */
typedef struct edge {
    size_t corners[2];
    uint32_t vertices[2];
} edge;

static edge edge_after(const bake_mesh *mesh, const uint32_t *welded, size_t corner) {
    const size_t next = bake_corner_after(corner, 1);
    const uint32_t a = welded[mesh->indices[corner]];
    const uint32_t b = welded[mesh->indices[next]];
    return a < b ? (edge){{corner, next}, {a, b}} : (edge){{next, corner}, {b, a}};
}

static void sort_keys(uint64_t *keys, size_t count) {
    enum { FEW = 32 };
    if (count > FEW) {
        qsort(keys, count, sizeof *keys, bake_compare_u64);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const uint64_t key = keys[i];
        size_t at = i;
        for (; at > 0 && keys[at - 1] > key; at--) {
            keys[at] = keys[at - 1];
        }
        keys[at] = key;
    }
}

/* Lists the edges by their lower vertex, which keeps to the mesh's own order in memory as a hash
 * table would not. A key is the higher vertex, and under it the corner that the edge leaves. */
static void list_edges(uint64_t *keys, uint32_t *starts, const bake_mesh *mesh,
                       const uint32_t *welded) {
    const uint32_t corner_count = 3 * mesh->triangle_count;
    for (uint32_t c = 0; c < corner_count; c++) {
        starts[edge_after(mesh, welded, c).vertices[0]]++;
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        starts[v + 1] += starts[v];
    }
    for (uint32_t c = corner_count; c-- > 0;) {
        const edge own = edge_after(mesh, welded, c);
        keys[--starts[own.vertices[0]]] = (uint64_t)own.vertices[1] << 32 | c;
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        sort_keys(keys + starts[v], starts[v + 1] - starts[v]);
    }
}

typedef struct fan_search {
    uint32_t *fans;
    const bake_mesh *mesh;
    const uint32_t *welded;
    bake_faces_join *join;
    const void *context;
} fan_search;

/* Returns the k-th face that face i tries to join, where the faces on their edge begin at `first`.
 * Each face tries the first few and the one before it, so that thousands of copies of one triangle
 * do not take quadratic time. */
static size_t face_to_try(size_t i, size_t first, size_t k) {
    return k + 1 < MAX_FACES_TRIED_PER_EDGE ? first + k : i - 1;
}

static void join_faces(const fan_search *s, const uint64_t *keys, size_t count) {
    for (size_t i = 1, first = 0; i < count; i++) {
        first = keys[i] >> 32 == keys[first] >> 32 ? first : i;
        for (size_t k = 0; k < BAKE_MIN(i - first, MAX_FACES_TRIED_PER_EDGE); k++) {
            const edge own = edge_after(s->mesh, s->welded, (uint32_t)keys[i]);
            const edge other =
                edge_after(s->mesh, s->welded, (uint32_t)keys[face_to_try(i, first, k)]);
            if (s->join(s->context, own.corners[0] / 3, other.corners[0] / 3)) {
                unite(s->fans, own.corners[0], other.corners[0]);
                unite(s->fans, own.corners[1], other.corners[1]);
            }
        }
    }
}

uint32_t *bake_fans(const bake_mesh *mesh, const uint32_t *welded, bake_faces_join *join,
                    const void *context, bake_error *err) {
    const uint32_t corner_count = 3 * mesh->triangle_count;
    uint32_t *starts = bake_alloc((size_t)mesh->vertex_count + 1, sizeof *starts, err);
    uint64_t *keys = starts ? bake_alloc(corner_count, sizeof *keys, err) : NULL;
    uint32_t *fans = keys ? bake_alloc(corner_count, sizeof *fans, err) : NULL;
    if (fans) {
        list_edges(keys, starts, mesh, welded);
        for (uint32_t c = 0; c < corner_count; c++) {
            fans[c] = c;
        }
        const fan_search search = {fans, mesh, welded, join, context};
        for (uint32_t v = 0; v < mesh->vertex_count; v++) {
            join_faces(&search, keys + starts[v], starts[v + 1] - starts[v]);
        }
        for (uint32_t c = 0; c < corner_count; c++) {
            fans[c] = root_of(fans, c);
        }
    }
    free(starts);
    free(keys);
    return fans;
}

void bake_vertex_fans(uint32_t *fans, uint64_t *keys, uint32_t (*neighbours)[2], size_t count,
                      bake_faces_join *join, const void *context) {
    /* A key is an edge's far vertex, and under it the corner's place in the list. */
    for (uint32_t i = 0; i < count; i++) {
        fans[i] = i;
        keys[2 * (size_t)i] = (uint64_t)neighbours[i][0] << 32 | i;
        keys[2 * (size_t)i + 1] = (uint64_t)neighbours[i][1] << 32 | i;
    }
    sort_keys(keys, 2 * count);
    for (size_t i = 1, first = 0; i < 2 * count; i++) {
        first = keys[i] >> 32 == keys[first] >> 32 ? first : i;
        for (size_t k = 0; k < BAKE_MIN(i - first, MAX_FACES_TRIED_PER_EDGE); k++) {
            const uint32_t own = (uint32_t)keys[i];
            const uint32_t other = (uint32_t)keys[face_to_try(i, first, k)];
            if (join(context, own, other)) {
                unite(fans, own, other);
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        fans[i] = root_of(fans, i);
    }
}

/* A counting sort of the corners by vertex. Each thread owns a span of the vertices and picks their
 * corners out of the whole mesh, so the lists come out in order, with no atomic operation. */
typedef struct corner_sort {
    bake_corner_lists *lists;
    const bake_mesh *mesh;
    const uint32_t *welded;
    size_t span_size;
    /* The number of corners in each span, and then the number in the spans before it. */
    uint32_t totals[MAX_SPANS];
    bool is_counted;
} corner_sort;

/* Counts each of the span's corners in its vertex's `start`; or, once they are counted, moves that
 * back by one and lists the corner there. */
static void visit_corners(const corner_sort *s, uint32_t first_vertex, uint32_t vertex_count) {
    enum { BATCH = 1024 };
    const uint32_t *indices = s->mesh->indices;
    uint32_t *start = s->lists->start;
    uint32_t corners[BATCH];
    uint32_t vertices[BATCH];
    for (uint32_t c = 3 * s->mesh->triangle_count; c > 0;) {
        size_t count = 0;
        for (const uint32_t stop = c - BAKE_MIN(c, BATCH); c > stop;) {
            const uint32_t vertex = s->welded[indices[--c]];
            corners[count] = c;
            vertices[count] = vertex;
            count += vertex - first_vertex < vertex_count;
        }
        for (size_t i = 0; !s->is_counted && i < count; i++) {
            start[vertices[i]]++;
        }
        for (size_t i = 0; s->is_counted && i < count; i++) {
            s->lists->corners[--start[vertices[i]]] = corners[i];
        }
    }
}

static void sort_span(void *context, size_t span) {
    corner_sort *s = context;
    const uint32_t first = (uint32_t)(span * s->span_size);
    const uint32_t count = (uint32_t)BAKE_MIN(s->span_size, s->mesh->vertex_count - first);
    uint32_t *start = s->lists->start + first;
    uint32_t total = s->totals[span];
    if (s->is_counted) {
        for (size_t v = 0; v < count; v++) {
            start[v] = total += start[v];
        }
        visit_corners(s, first, count);
        return;
    }
    memset(start, 0, count * sizeof *start);
    visit_corners(s, first, count);
    for (size_t v = 0; v < count; v++) {
        total += start[v];
    }
    s->totals[span] = total;
}

bool bake_corner_lists_create_on(const bake_run *run, bake_corner_lists *lists,
                                 const bake_mesh *mesh, const uint32_t *welded, bake_error *err) {
    const uint32_t corner_count = 3 * mesh->triangle_count;
    lists->start = bake_alloc_dense((size_t)mesh->vertex_count + 1, sizeof *lists->start, err);
    lists->corners = bake_alloc_dense(corner_count, sizeof *lists->corners, err);
    if (!lists->start || !lists->corners) {
        bake_corner_lists_free(lists);
        return false;
    }
    const bake_run threads = bake_run_for(run, mesh->vertex_count);
    const size_t most_spans = BAKE_MIN(bake_thread_count(&threads), MAX_SPANS);
    corner_sort s = {lists, mesh, welded, mesh->vertex_count / most_spans + 1};
    const size_t span_count = bake_range_count(mesh->vertex_count, s.span_size);
    bake_parallel_for(&threads, span_count, sort_span, &s);
    for (uint32_t span = 0, before = 0; span < span_count; span++) {
        const uint32_t total = s.totals[span];
        s.totals[span] = before;
        before += total;
    }
    s.is_counted = true;
    bake_parallel_for(&threads, span_count, sort_span, &s);
    lists->start[mesh->vertex_count] = corner_count;
    return true;
}

bool bake_corner_lists_create(bake_corner_lists *lists, const bake_mesh *mesh,
                              const uint32_t *welded, bake_error *err) {
    return bake_corner_lists_create_on(&one_thread, lists, mesh, welded, err);
}

void bake_corner_lists_free(bake_corner_lists *lists) {
    free(lists->start);
    free(lists->corners);
    *lists = (bake_corner_lists){0};
}
