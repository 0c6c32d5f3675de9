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

uint32_t *bake_fans(const bake_mesh *mesh, const uint32_t *welded, bake_faces_join *join,
                    const void *context, bake_error *err) {
    const uint32_t corner_count = 3 * mesh->triangle_count;
    const size_t mask = table_mask(corner_count);
    uint32_t *table = bake_alloc(mask + 1, sizeof *table, err);
    uint32_t *fans = table ? bake_alloc(corner_count, sizeof *fans, err) : NULL;
    for (uint32_t c = 0; fans && c < corner_count; c++) {
        fans[c] = c;
    }
    for (uint32_t c = 0; fans && c < corner_count; c++) {
        const edge own = edge_after(mesh, welded, c);
        size_t slot = bake_hash(own.vertices[0], own.vertices[1]) & mask;
        /* The cap keeps thousands of copies of one triangle from taking quadratic time. */
        for (int tried = 0; table[slot]; slot = (slot + 1) & mask) {
            const edge other = edge_after(mesh, welded, table[slot] - 1);
            if (other.vertices[0] != own.vertices[0] || other.vertices[1] != own.vertices[1]) {
                continue;
            }
            if (join(context, c / 3, other.corners[0] / 3)) {
                unite(fans, own.corners[0], other.corners[0]);
                unite(fans, own.corners[1], other.corners[1]);
            }
            if (++tried == MAX_FACES_TRIED_PER_EDGE) {
                break;
            }
        }
        table[slot] = c + 1;
    }
    for (uint32_t c = 0; fans && c < corner_count; c++) {
        fans[c] = root_of(fans, c);
    }
    free(table);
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
