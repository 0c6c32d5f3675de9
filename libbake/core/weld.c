#include "core/weld.h"

#include "core/error.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_KEY_WORDS = 12, MAX_FACES_TRIED_PER_EDGE = 8 };

static size_t append_key(uint32_t *key, const float *array, size_t vertex, size_t size) {
    for (size_t i = 0; i < size; i++) {
        const float value = array[vertex * size + i] + 0.0F; /* Turns -0 into 0. */
        memcpy(key + i, &value, sizeof value);
    }
    return size;
}

static size_t vertex_key(uint32_t *key, const bake_mesh *mesh, unsigned attributes, size_t vertex) {
    size_t size = append_key(key, mesh->positions, vertex, 3);
    size += append_key(key + size, mesh->normals, vertex, attributes & BAKE_MESH_NORMALS ? 3 : 0);
    size += append_key(key + size, mesh->uvs, vertex, attributes & BAKE_MESH_UVS ? 2 : 0);
    size += append_key(key + size, mesh->tangents, vertex, attributes & BAKE_MESH_TANGENTS ? 4 : 0);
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

static uint32_t find_or_add_vertex(uint32_t *table, size_t mask, const bake_mesh *mesh,
                                   unsigned attributes, uint32_t vertex) {
    uint32_t key[MAX_KEY_WORDS];
    const size_t size = vertex_key(key, mesh, attributes, vertex);
    uint32_t hash = 0;
    for (size_t i = 0; i < size; i++) {
        hash = bake_hash(hash, key[i]);
    }
    size_t slot = hash & mask;
    for (; table[slot]; slot = (slot + 1) & mask) {
        uint32_t other[MAX_KEY_WORDS];
        vertex_key(other, mesh, attributes, table[slot] - 1);
        if (memcmp(key, other, size * sizeof *key) == 0) {
            return table[slot] - 1;
        }
    }
    table[slot] = vertex + 1;
    return vertex;
}

uint32_t *bake_weld(const bake_mesh *mesh, unsigned attributes, bake_error *err) {
    const size_t mask = table_mask(mesh->vertex_count);
    const unsigned compared = attributes & bake_mesh_attributes(mesh);
    uint32_t *table = bake_alloc(mask + 1, sizeof *table, err);
    uint32_t *welded = table ? bake_alloc(mesh->vertex_count, sizeof *welded, err) : NULL;
    for (uint32_t v = 0; welded && v < mesh->vertex_count; v++) {
        welded[v] = find_or_add_vertex(table, mask, mesh, compared, v);
    }
    free(table);
    return welded;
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

/* Each face tries the first few on its edge and the one before it, so that thousands of copies of
 * one triangle do not take quadratic time. */
static void join_faces(const fan_search *s, const uint64_t *keys, size_t count) {
    for (size_t i = 1, first = 0; i < count; i++) {
        first = keys[i] >> 32 == keys[first] >> 32 ? first : i;
        const size_t tries = BAKE_MIN(i - first, MAX_FACES_TRIED_PER_EDGE);
        for (size_t k = 0; k < tries; k++) {
            const edge own = edge_after(s->mesh, s->welded, (uint32_t)keys[i]);
            const edge other =
                edge_after(s->mesh, s->welded, (uint32_t)keys[k + 1 < tries ? first + k : i - 1]);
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

bool bake_corner_lists_create(bake_corner_lists *lists, const bake_mesh *mesh,
                              const uint32_t *welded, bake_error *err) {
    const uint32_t corner_count = 3 * mesh->triangle_count;
    lists->start = bake_alloc((size_t)mesh->vertex_count + 1, sizeof *lists->start, err);
    lists->corners = bake_alloc(corner_count, sizeof *lists->corners, err);
    if (!lists->start || !lists->corners) {
        bake_corner_lists_free(lists);
        return false;
    }
    for (uint32_t c = 0; c < corner_count; c++) {
        lists->start[welded[mesh->indices[c]]]++;
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        lists->start[v + 1] += lists->start[v];
    }
    for (uint32_t c = corner_count; c-- > 0;) {
        lists->corners[--lists->start[welded[mesh->indices[c]]]] = c;
    }
    return true;
}

void bake_corner_lists_free(bake_corner_lists *lists) {
    free(lists->start);
    free(lists->corners);
    *lists = (bake_corner_lists){0};
}
