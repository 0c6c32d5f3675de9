#include "cage/ring.h"

#include <stdlib.h>

bool bake_ring_create(bake_ring *ring, const bake_level *level) {
    *ring = (bake_ring){.level = level,
                        .spokes = malloc(2 * (size_t)level->max_valence * sizeof(bake_spoke))};
    return ring->spokes != NULL;
}

void bake_ring_free(bake_ring *ring) {
    free(ring->spokes);
}

/* The second test finds the end of a closed fan that shares its tip with another. */
static bool ends_fan(const bake_level *l, uint32_t corner) {
    const uint32_t before = bake_previous_corner(l, corner);
    return l->corner_sharpness[before] == BAKE_OPEN_EDGE ||
           l->corner_vertices[before] != bake_far_vertex(l, l->ring[corner]);
}

static uint32_t first_corner(const bake_level *l, uint32_t vertex) {
    const uint32_t start = l->vertex_corners[vertex];
    uint32_t sharp = start;
    for (uint32_t c = start; l->is_feature[vertex];) {
        if (ends_fan(l, c)) {
            return l->ring[c];
        }
        sharp = l->corner_sharpness[sharp] > 0 || !(l->corner_sharpness[c] > 0) ? sharp : c;
        c = l->ring[c];
        if (c == start) {
            break;
        }
    }
    return sharp;
}

void bake_ring_gather(bake_ring *ring, uint32_t vertex) {
    const bake_level *l = ring->level;
    const bool is_feature = l->is_feature[vertex];
    ring->vertex = vertex;
    ring->sharpness = is_feature ? l->vertex_sharpness[vertex] : 0;
    ring->count = 0;
    if (l->vertex_corners[vertex] == BAKE_NO_INDEX) {
        return;
    }
    const uint32_t start = first_corner(l, vertex);
    uint32_t c = start;
    do {
        ring->spokes[ring->count++] =
            (bake_spoke){bake_far_vertex(l, c), c, is_feature ? l->corner_sharpness[c] : 0};
        if (is_feature && ends_fan(l, c)) {
            ring->spokes[ring->count++] = (bake_spoke){
                l->corner_vertices[bake_previous_corner(l, c)], BAKE_NO_INDEX, BAKE_OPEN_EDGE};
        }
        c = l->ring[c];
    } while (c != start);
}

/* A vertex that is not pinned has two open edges at most, but each of its fans lists them anew. */
bake_rule bake_ring_rule(const bake_ring *ring, uint32_t steps) {
    if (ring->count == 0 || ring->level->is_linear || bake_decayed(ring->sharpness, steps) > 0) {
        return (bake_rule){BAKE_CORNER};
    }
    bake_rule open = {BAKE_SMOOTH};
    bake_rule creased = {BAKE_SMOOTH};
    for (uint32_t i = 0; i < ring->count; i++) {
        const bake_spoke *spoke = &ring->spokes[i];
        if (spoke->sharpness == BAKE_OPEN_EDGE) {
            open.ends[0] = open.kind == BAKE_CREASE ? open.ends[0] : i;
            const bool is_other = spoke->far_vertex != ring->spokes[open.ends[0]].far_vertex;
            open.ends[1] = is_other || open.kind != BAKE_CREASE ? i : open.ends[1];
            open.kind = BAKE_CREASE;
        } else if (bake_decayed(spoke->sharpness, steps) > 0) {
            creased.ends[creased.kind != BAKE_SMOOTH] = i;
            creased.kind = BAKE_MIN(creased.kind + 1, BAKE_CORNER);
        }
    }
    if (open.kind == BAKE_SMOOTH) {
        return creased;
    }
    return creased.kind == BAKE_SMOOTH ? open : (bake_rule){BAKE_CORNER};
}

uint32_t bake_sector_end(const bake_ring *ring, uint32_t first) {
    if (ring->spokes[first].corner == BAKE_NO_INDEX) {
        return first;
    }
    uint32_t end = first + 1;
    while (end < ring->count && !(ring->spokes[end].sharpness > 0)) {
        end++;
    }
    return end;
}

uint32_t bake_sector_count(const bake_ring *ring) {
    uint32_t count = 0;
    for (uint32_t first = 0; first < ring->count;) {
        const uint32_t end = bake_sector_end(ring, first);
        count += end > first;
        first = BAKE_MAX(end, first + 1);
    }
    return count;
}
