#include "cage/survey.h"

#include "cage/ring.h"
#include "core/error.h"

#include <stdlib.h>

typedef struct surveying {
    const bake_level *level;
    const float *points;
    bake_finding_handler *found;
    void *context;
} surveying;

static void report(const surveying *s, bake_oddity oddity, uint32_t first, uint32_t second,
                   uint32_t count) {
    s->found(s->context, &(bake_finding){oddity, {first, second}, count});
}

static void survey_vertex(const surveying *s, bake_ring *ring, uint32_t v) {
    const bake_level *l = s->level;
    bake_ring_gather(ring, v);
    uint32_t fan_count = 0;
    bool is_manifold = true;
    for (const bake_spoke *spoke = ring->spokes; spoke < ring->spokes + ring->count; spoke++) {
        const uint32_t c = spoke->corner;
        fan_count += c == BAKE_NO_INDEX;
        if (c != BAKE_NO_INDEX) {
            const uint32_t before = bake_previous_corner(l, c);
            is_manifold =
                is_manifold && (l->corner_sharpness[c] < BAKE_OPEN_EDGE || l->radial[c] == c) &&
                (l->corner_sharpness[before] < BAKE_OPEN_EDGE || l->radial[before] == before);
        }
    }
    if (ring->count == 0) {
        report(s, BAKE_UNUSED_VERTEX, v, 0, 0);
    } else if (!is_manifold || fan_count > 1) {
        report(s, BAKE_NON_MANIFOLD_VERTEX, v, 0, 0);
    } else if (fan_count ? ring->count > 3 : ring->count != 4) {
        report(s, BAKE_POLE, v, 0, ring->count);
    }
}

static vec3 edge_of(const surveying *s, uint32_t c) {
    return vec3_sub(vec3_load(s->points + 3 * (size_t)bake_far_vertex(s->level, c)),
                    vec3_load(s->points + 3 * (size_t)s->level->corner_vertices[c]));
}

static void survey_edge(const surveying *s, uint32_t c) {
    const bake_level *l = s->level;
    const uint32_t a = l->corner_vertices[c];
    const uint32_t b = bake_far_vertex(l, c);
    uint32_t count = 1;
    for (uint32_t other = l->radial[c]; other != c; other = l->radial[other]) {
        count++;
    }
    if (!vec3_has_direction(edge_of(s, c))) {
        report(s, BAKE_DEGENERATE_EDGE, a, b, count);
    }
    if (count == 2 && l->corner_edges[l->radial[c]] == l->corner_edges[c]) {
        report(s, BAKE_FLIPPED_EDGE, a, b, count);
    } else if (l->corner_sharpness[c] == BAKE_OPEN_EDGE && a != b) {
        report(s, count == 1 ? BAKE_BORDER_EDGE : BAKE_NON_MANIFOLD_EDGE, a, b, count);
    }
}

/* last_faces has, for each vertex, the last face that used it, plus one. */
static void survey_face(const surveying *s, uint32_t *last_faces, uint32_t face) {
    const bake_level *l = s->level;
    bool repeats = false;
    double longest_squared = 0;
    for (uint32_t c = bake_face_start(l, face); c < bake_face_start(l, face + 1); c++) {
        repeats = repeats || last_faces[l->corner_vertices[c]] == face + 1;
        last_faces[l->corner_vertices[c]] = face + 1;
        longest_squared = fmax(longest_squared, vec3_dot(edge_of(s, c), edge_of(s, c)));
    }
    if (repeats || vec3_length(bake_face_cross(l, s->points, 3, face)) <=
                       4 * (double)FLT_EPSILON * longest_squared) {
        report(s, BAKE_DEGENERATE_FACE, face, 0, bake_face_size(l, face));
    }
}

bool bake_cage_survey(const bake_cage *cage, bake_finding_handler *found, void *context,
                      bake_error *err) {
    const bake_level *l = &cage->shape;
    const surveying s = {l, cage->points, found, context};
    uint32_t *last_faces = bake_alloc(l->vertex_count, sizeof *last_faces, err);
    bake_ring ring;
    const bool ok = (bake_ring_create(&ring, l) || BAKE_FAIL_MEMORY(err)) && last_faces;
    for (uint32_t v = 0; ok && v < l->vertex_count; v++) {
        survey_vertex(&s, &ring, v);
    }
    for (size_t e = 0; ok && e < l->edge_count; e++) {
        survey_edge(&s, l->edge_corners[e]);
    }
    for (uint32_t f = 0; ok && f < l->face_count; f++) {
        survey_face(&s, last_faces, f);
    }
    bake_ring_free(&ring);
    free(last_faces);
    return ok;
}
