/* Finding the edges and the rings of a list of polygons. */
#include "cage/level.h"

#include "core/error.h"

#include <stdlib.h>
#include <string.h>

typedef struct edge_facts {
    uint32_t last_corner, face_count;
    bool is_non_manifold;
} edge_facts;

typedef struct vertex_facts {
    uint32_t last_corner, fan_count, face_count, edge_count, border_count, non_manifold_count;
} vertex_facts;

typedef struct building {
    bake_level *level;
    edge_facts *edges;
    vertex_facts *vertices;
    /* Open-addressed: the first corner between two vertices, plus one. */
    uint32_t *table;
    size_t mask;
} building;

static uint32_t *slot_of(const building *b, uint32_t from, uint32_t to) {
    size_t slot = bake_hash(BAKE_MIN(from, to), BAKE_MAX(from, to)) & b->mask;
    for (; b->table[slot]; slot = (slot + 1) & b->mask) {
        const uint32_t start = b->level->corner_vertices[b->table[slot] - 1];
        const uint32_t end = bake_far_vertex(b->level, b->table[slot] - 1);
        if ((start == from && end == to) || (start == to && end == from)) {
            break;
        }
    }
    return &b->table[slot];
}

/* An edge of no length, or one that a face runs along a second time, is an edge by itself. */
static void add_corner(const building *b, uint32_t c) {
    bake_level *l = b->level;
    const uint32_t from = l->corner_vertices[c];
    const uint32_t to = bake_far_vertex(l, c);
    uint32_t *slot = slot_of(b, from, to);
    const bool is_known = *slot && from != to;
    const uint32_t first = is_known ? *slot - 1 : c;
    edge_facts *known = is_known ? &b->edges[l->corner_edges[first] / 2] : NULL;
    if (known && bake_face_of(l, known->last_corner) != bake_face_of(l, c)) {
        const bool runs_against = l->corner_vertices[first] != from;
        l->corner_edges[c] = l->corner_edges[first] + runs_against;
        l->radial[known->last_corner] = c;
        l->radial[c] = first;
        *known = (edge_facts){c, known->face_count + 1,
                              known->is_non_manifold || known->face_count > 1 || !runs_against};
        return;
    }
    if (known) {
        known->is_non_manifold = true;
    } else {
        *slot = c + 1;
    }
    b->edges[l->edge_count] = (edge_facts){c, 1, known || from == to};
    l->edge_corners[l->edge_count] = c;
    l->corner_edges[c] = 2 * l->edge_count++;
    l->radial[c] = c;
}

static void open_edges(const building *b) {
    bake_level *l = b->level;
    for (uint32_t c = 0; c < l->corner_count; c++) {
        const edge_facts *edge = &b->edges[l->corner_edges[c] / 2];
        l->corner_sharpness[c] =
            edge->is_non_manifold || edge->face_count == 1 ? BAKE_OPEN_EDGE : 0;
        l->max_valence = BAKE_MAX(l->max_valence, 2 * edge->face_count);
        for (int end = 0; edge->last_corner == c && end < 2; end++) {
            vertex_facts *vertex =
                &b->vertices[end ? bake_far_vertex(l, c) : l->corner_vertices[c]];
            vertex->edge_count++;
            vertex->border_count += edge->face_count == 1;
            vertex->non_manifold_count += edge->is_non_manifold;
        }
    }
}

/* Appends the fan that starts at a corner to its vertex's ring. */
static void add_fan(const building *b, uint32_t c) {
    bake_level *l = b->level;
    const uint32_t v = l->corner_vertices[c];
    vertex_facts *vertex = &b->vertices[v];
    vertex->fan_count++;
    while (l->ring[c] == BAKE_NO_INDEX) {
        *(vertex->face_count++ ? &l->ring[vertex->last_corner] : &l->vertex_corners[v]) = c;
        l->ring[c] = l->vertex_corners[v];
        vertex->last_corner = c;
        const uint32_t before = bake_previous_corner(l, c);
        c = l->corner_sharpness[before] > 0 ? c : l->radial[before];
    }
    l->max_valence = BAKE_MAX(l->max_valence, vertex->face_count);
}

static void link_rings(const building *b) {
    bake_level *l = b->level;
    memset(l->ring, 0xFF, l->corner_count * sizeof *l->ring);
    memset(l->vertex_corners, 0xFF, l->vertex_count * sizeof *l->vertex_corners);
    /* Open fans first, since each must be walked from its own start. */
    for (int closed = 0; closed < 2; closed++) {
        for (uint32_t c = 0; c < l->corner_count; c++) {
            if (l->ring[c] == BAKE_NO_INDEX && (closed || l->corner_sharpness[c] > 0)) {
                add_fan(b, c);
            }
        }
    }
}

/* A non-manifold vertex is pinned, unless it is inside a line along which several sheets meet. */
static bool is_pinned(const vertex_facts *v, bake_border border) {
    if (v->fan_count > 1 || v->non_manifold_count > 0) {
        return !(v->non_manifold_count == 2 && v->border_count == 0 &&
                 v->face_count > v->edge_count);
    }
    return v->face_count == 1 && border == BAKE_BORDER_EDGE_AND_CORNER;
}

static bool copy_faces(bake_level *l, const bake_cage_source *polygons, bake_error *err) {
    bool all_quads = true;
    *l = (bake_level){.vertex_count = polygons->vertex_count,
                      .face_count = polygons->face_count,
                      .max_valence = 4};
    for (size_t f = 0; f < l->face_count; f++) {
        l->corner_count += polygons->face_sizes[f];
        l->max_valence = BAKE_MAX(l->max_valence, polygons->face_sizes[f]);
        all_quads = all_quads && polygons->face_sizes[f] == 4;
    }
    l->edge_count = l->corner_count;
    if (!bake_level_allocate(l, BAKE_DETAIL_ALL, all_quads, err)) {
        return false;
    }
    l->edge_count = 0;
    memcpy(l->corner_vertices, polygons->indices, l->corner_count * sizeof *l->corner_vertices);
    for (uint32_t f = 0, c = 0; !all_quads && f <= l->face_count; f++) {
        l->face_starts[f] = c;
        for (uint32_t i = 0; f < l->face_count && i < polygons->face_sizes[f]; i++) {
            l->corner_faces[c++] = f;
        }
    }
    return true;
}

static bool add_creases(const building *b, const bake_cage_source *polygons, bake_error *err) {
    bake_level *l = b->level;
    for (size_t i = 0; i < polygons->crease_count; i++) {
        const bake_crease *crease = &polygons->creases[i];
        const float sharpness = BAKE_MIN(crease->sharpness, BAKE_INFINITELY_SHARP);
        if (crease->vertices[0] == crease->vertices[1]) {
            l->vertex_sharpness[crease->vertices[0]] = sharpness;
            continue;
        }
        const uint32_t found = *slot_of(b, crease->vertices[0], crease->vertices[1]);
        if (!found) {
            return BAKE_FAIL(err, DAMAGED,
                             "a crease joins vertices %u and %u, counting from 0, but no edge does",
                             crease->vertices[0], crease->vertices[1]);
        }
        if (l->corner_sharpness[found - 1] < BAKE_OPEN_EDGE) {
            l->corner_sharpness[found - 1] = l->corner_sharpness[l->radial[found - 1]] = sharpness;
        }
    }
    return true;
}

bool bake_level_create(bake_level *level, const bake_cage_source *polygons, bake_error *err) {
    if (!copy_faces(level, polygons, err)) {
        return false;
    }
    building b = {.level = level, .mask = 1};
    while (b.mask < (size_t)level->corner_count + level->corner_count / 4) {
        b.mask = 2 * b.mask + 1;
    }
    b.edges = bake_alloc(level->corner_count, sizeof *b.edges, err);
    b.vertices = bake_alloc(level->vertex_count, sizeof *b.vertices, err);
    b.table = bake_alloc(b.mask + 1, sizeof *b.table, err);
    bool ok = b.edges && b.vertices && b.table;
    if (ok) {
        for (uint32_t c = 0; c < level->corner_count; c++) {
            add_corner(&b, c);
        }
        open_edges(&b);
        link_rings(&b);
        ok = add_creases(&b, polygons, err);
        for (size_t v = 0; v < level->vertex_count; v++) {
            if (is_pinned(&b.vertices[v], polygons->border)) {
                level->vertex_sharpness[v] = BAKE_INFINITELY_SHARP;
            }
        }
        bake_level_mark_features(level);
    }
    free(b.edges);
    free(b.vertices);
    free(b.table);
    return ok;
}
