/* Part of a level, as a level. */
#include "cage/layer.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

/* The maps to new indices hold them plus one, and are all zero between cuts. */
static bool prepare(bake_cutter *k, const bake_level *l, bake_error *err) {
    if (!k->new_corners) {
        *k = (bake_cutter){bake_alloc(l->corner_count, sizeof(uint32_t), err),
                           bake_alloc(l->vertex_count, sizeof(uint32_t), err),
                           bake_alloc(l->edge_count, sizeof(uint32_t), err),
                           bake_alloc(l->corner_count, sizeof(uint32_t), err),
                           bake_alloc(l->vertex_count, sizeof(uint32_t), err)};
    }
    return k->new_corners && k->new_vertices && k->new_edges && k->old_corners && k->old_vertices;
}

void bake_cutter_free(bake_cutter *cutter) {
    free(cutter->new_corners);
    free(cutter->new_vertices);
    free(cutter->new_edges);
    free(cutter->old_corners);
    free(cutter->old_vertices);
}

static void number_face(bake_level *part, const bake_cutter *k, const bake_level *l,
                        uint32_t first) {
    uint32_t c = first;
    do {
        const uint32_t v = l->corner_vertices[c];
        k->old_corners[part->corner_count] = c;
        k->new_corners[c] = ++part->corner_count;
        if (!k->new_vertices[v]) {
            k->old_vertices[part->vertex_count] = v;
            k->new_vertices[v] = ++part->vertex_count;
        }
        if (!k->new_edges[l->corner_edges[c] / 2]) {
            /* Its direction is that of its first corner. */
            k->new_edges[l->corner_edges[c] / 2] = 2 * ++part->edge_count + l->corner_edges[c] % 2;
        }
        c = bake_next_corner(l, c);
    } while (c != first);
}

static uint32_t next_kept(const bake_cutter *k, const uint32_t *cycle, uint32_t corner) {
    do {
        corner = cycle[corner];
    } while (!k->new_corners[corner]);
    return k->new_corners[corner] - 1;
}

static void copy_corners(bake_level *part, const bake_cutter *k, const bake_level *l) {
    /* Backwards, so that each vertex and edge is left with its first corner. */
    for (uint32_t c = part->corner_count; c-- > 0;) {
        const uint32_t old = k->old_corners[c];
        part->corner_vertices[c] = k->new_vertices[l->corner_vertices[old]] - 1;
        part->corner_edges[c] =
            (k->new_edges[l->corner_edges[old] / 2] - 2) ^ (l->corner_edges[old] % 2);
        part->ring[c] = next_kept(k, l->ring, old);
        part->radial[c] = next_kept(k, l->radial, old);
        part->corner_sharpness[c] =
            part->radial[c] == c ? BAKE_OPEN_EDGE : bake_edge_sharpness(l, old);
        part->vertex_corners[part->corner_vertices[c]] = c;
        part->edge_corners[part->corner_edges[c] / 2] = c;
    }
    for (size_t v = 0; v < part->vertex_count; v++) {
        const uint32_t old = k->old_vertices[v];
        part->vertex_sharpness[v] = l->is_feature[old] ? l->vertex_sharpness[old] : 0;
    }
}

static void copy_faces(const bake_level *part, const bake_level *l, const uint32_t *first_corners) {
    uint32_t c = 0;
    for (uint32_t f = 0; f < part->face_count; f++) {
        part->face_starts[f] = c;
        for (uint32_t i = bake_face_size(l, bake_face_of(l, first_corners[f])); i > 0; i--) {
            part->corner_faces[c++] = f;
        }
    }
    part->face_starts[part->face_count] = c;
}

bool bake_level_cut(bake_level *part, bake_cutter *cutter, const bake_level *level,
                    const uint32_t *first_corners, size_t count, bake_error *err) {
    *part = (bake_level){.face_count = (uint32_t)count,
                         .max_valence = level->max_valence,
                         .is_linear = level->is_linear};
    if (!prepare(cutter, level, err)) {
        return false;
    }
    bool all_quads = true;
    for (size_t f = 0; f < count; f++) {
        number_face(part, cutter, level, first_corners[f]);
        all_quads = all_quads && part->corner_count == 4 * (f + 1);
    }
    const bool ok = bake_level_allocate(part, BAKE_DETAIL_ALL, all_quads, err);
    if (ok && !all_quads) {
        copy_faces(part, level, first_corners);
    }
    if (ok) {
        copy_corners(part, cutter, level);
        bake_level_mark_features(part);
    }
    for (size_t c = 0; c < part->corner_count; c++) {
        const uint32_t old = cutter->old_corners[c];
        cutter->new_corners[old] = 0;
        cutter->new_vertices[level->corner_vertices[old]] = 0;
        cutter->new_edges[level->corner_edges[old] / 2] = 0;
    }
    return ok;
}

bool bake_layer_cut(bake_layer *layer, const uint32_t *first_corners, size_t count,
                    bake_error *err) {
    if (layer->width == 0) {
        return true;
    }
    const size_t size = layer->width * sizeof(float);
    bake_cutter cutter = {0};
    bake_layer part = {.owns_level = true, .width = layer->width};
    bool ok = bake_level_cut(&part.level, &cutter, &layer->level, first_corners, count, err);
    part.values = ok ? bake_alloc_dense(part.level.vertex_count, size, err) : NULL;
    part.ids =
        ok && layer->ids ? bake_alloc_dense(part.level.vertex_count, sizeof *part.ids, err) : NULL;
    ok = part.values && (part.ids || !layer->ids);
    for (size_t v = 0; ok && v < part.level.vertex_count; v++) {
        memcpy(part.values + v * part.width, layer->values + cutter.old_vertices[v] * part.width,
               size);
        if (part.ids) {
            part.ids[v] = layer->ids[cutter.old_vertices[v]];
        }
    }
    bake_cutter_free(&cutter);
    bake_layer_free(layer);
    *layer = part;
    return ok;
}
