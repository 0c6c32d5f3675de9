#include "cage/leaves.h"

#include "cage/cage.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

bool bake_pile_reserve(bake_pile *pile, size_t more, bake_error *err) {
    if (pile->items && pile->count + more <= pile->capacity) {
        return true;
    }
    const size_t capacity = pile->count + BAKE_MAX(more, pile->count / 2) + 1;
    void *items = capacity < BAKE_MAX_CORNERS ? realloc(pile->items, capacity * pile->size) : NULL;
    if (!items) {
        return BAKE_FAIL_MEMORY(err);
    }
    pile->items = items;
    pile->capacity = capacity;
    return true;
}

void bake_leaves_free(bake_leaves *leaves) {
    free(leaves->values.items);
    free(leaves->normals.items);
    free(leaves->uvs.items);
    free(leaves->nodes.items);
    free(leaves->leaves.items);
}

typedef struct place {
    uint32_t face, corner;
} place;

static void put_corner(const bake_surface *s, place *at, const bake_outline_node *node) {
    if (s->indices) {
        s->indices[at->corner] = node->vertex;
        s->normal_indices[at->corner] = node->normal;
    }
    if (s->uv_indices) {
        s->uv_indices[at->corner] = node->uv;
    }
    at->corner++;
}

static void start_face(const bake_surface *s, place *at) {
    if (s->face_starts) {
        s->face_starts[at->face] = at->corner;
    }
    at->face++;
}

/* Only counts, until the surface has its arrays. */
static void put_leaf(const bake_surface *s, place *at, const bake_leaf *leaf,
                     const bake_outline_node *nodes) {
    uint32_t n = leaf->first_node;
    do {
        if (leaf->hub != BAKE_NO_INDEX || n == leaf->first_node) {
            start_face(s, at);
        }
        put_corner(s, at, &nodes[n]);
        n = nodes[n].next;
        if (leaf->hub != BAKE_NO_INDEX) {
            put_corner(s, at, &nodes[n]);
            put_corner(s, at, &nodes[leaf->hub]);
        }
    } while (n != leaf->first_node);
}

static bool allocate_faces(bake_surface *s, place *places, size_t cage_face_count, bool has_uvs,
                           bake_error *err) {
    s->first_faces = bake_alloc(cage_face_count + 1, sizeof(uint32_t), err);
    for (size_t f = 0; s->first_faces && f <= cage_face_count; f++) {
        const place count = places[f];
        places[f] = (place){s->face_count, s->corner_count};
        s->first_faces[f] = s->face_count;
        s->face_count += count.face;
        s->corner_count += count.corner;
    }
    s->face_starts = bake_alloc_dense((size_t)s->face_count + 1, sizeof(uint32_t), err);
    s->indices = bake_alloc_dense(s->corner_count, sizeof(uint32_t), err);
    s->normal_indices = bake_alloc_dense(s->corner_count, sizeof(uint32_t), err);
    s->uv_indices = has_uvs ? bake_alloc_dense(s->corner_count, sizeof(uint32_t), err) : NULL;
    if (s->face_starts) {
        s->face_starts[s->face_count] = s->corner_count;
    }
    return s->first_faces && s->face_starts && s->indices && s->normal_indices &&
           (s->uv_indices || !has_uvs);
}

static void *take(bake_pile *pile, uint32_t *count) {
    void *items = pile->items;
    *count = (uint32_t)pile->count;
    pile->items = NULL;
    return items;
}

bool bake_leaves_surface(bake_surface *surface, bake_leaves *leaves, const bake_cage *cage,
                         bake_error *err) {
    bake_surface *s = surface;
    const bake_leaf *items = leaves->leaves.items;
    place *places = bake_alloc((size_t)cage->shape.face_count + 1, sizeof *places, err);
    bool ok = places != NULL;
    for (int pass = 0; ok && pass < 2; pass++) {
        for (size_t i = 0; i < leaves->leaves.count; i++) {
            put_leaf(s, &places[items[i].cage_face], &items[i], leaves->nodes.items);
        }
        ok = pass == 1 || allocate_faces(s, places, cage->shape.face_count, cage->uvs, err);
    }
    free(places);
    memcpy(s->origin, cage->origin, sizeof s->origin);
    s->normals = take(&leaves->normals, &s->normal_count);
    s->uvs = cage->uvs ? take(&leaves->uvs, &s->uv_count) : NULL;
    float *values = take(&leaves->values, &s->vertex_count);
    return bake_surface_take_values(s, values, leaves->values.size / sizeof(float), err) && ok &&
           bake_surface_compact(s, err);
}
