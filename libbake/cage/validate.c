/* Checking a cage that came from a file. A checksum shows damage, but not a faulty writer. */
#include "cage/cage.h"
#include "cage/surface.h"
#include "core/error.h"

static bool all_below(const uint32_t *indices, size_t count, uint64_t limit, bool may_be_none) {
    bool holds = true;
    for (size_t i = 0; indices && i < count; i++) {
        holds &= indices[i] < limit || (may_be_none && indices[i] == BAKE_NO_INDEX);
    }
    return holds;
}

static bool all_within(const float *values, size_t count, float low, float high) {
    bool holds = true;
    for (size_t i = 0; values && i < count; i++) {
        holds &= values[i] >= low && values[i] <= high;
    }
    return holds;
}

/* From 0 to the total, in steps of at least `least`. */
static bool are_starts(const uint32_t *starts, size_t count, uint32_t total, uint32_t least) {
    bool holds = starts[0] == 0 && starts[count] == total;
    for (size_t i = 0; i < count; i++) {
        holds &= (uint64_t)starts[i] + least <= starts[i + 1];
    }
    return holds;
}

static bool has_sound_faces(bake_level *l) {
    l->max_valence = 4;
    if (!l->face_starts) {
        return l->corner_count == 4 * (uint64_t)l->face_count;
    }
    bool holds = l->corner_faces && are_starts(l->face_starts, l->face_count, l->corner_count, 3);
    for (uint32_t f = 0; holds && f < l->face_count; f++) {
        l->max_valence = BAKE_MAX(l->max_valence, bake_face_size(l, f));
        for (uint32_t c = l->face_starts[f]; c < l->face_starts[f + 1]; c++) {
            holds &= l->corner_faces[c] == f;
        }
    }
    return holds;
}

/* Each owner's cycle holds only its own corners, and all cycles together hold every corner. */
static bool has_sound_cycles(bake_level *l, const uint32_t *cycle, const uint32_t *firsts,
                             uint32_t owner_count, const uint32_t *owners, uint32_t divisor) {
    size_t total = 0;
    for (uint32_t owner = 0; owner < owner_count; owner++) {
        uint32_t length = 0;
        for (uint32_t c = firsts[owner]; c != BAKE_NO_INDEX && (length == 0 || c != firsts[owner]);
             c = cycle[c]) {
            length++;
            if (owners[c] / divisor != owner || ++total > l->corner_count) {
                return false;
            }
        }
        l->max_valence = BAKE_MAX(l->max_valence, divisor * length);
    }
    return total == l->corner_count;
}

static bool has_sound_sharpness(const bake_level *l) {
    bool holds = all_within(l->corner_sharpness, l->corner_count, 0, BAKE_OPEN_EDGE) &&
                 all_within(l->vertex_sharpness, l->vertex_count, 0, BAKE_INFINITELY_SHARP);
    for (size_t v = 0; v < l->vertex_count; v++) {
        holds &= l->is_feature[v] ||
                 (l->vertex_corners[v] != BAKE_NO_INDEX && l->vertex_sharpness[v] == 0);
    }
    for (uint32_t c = 0; c < l->corner_count; c++) {
        const float sharpness = l->corner_sharpness[c];
        const uint32_t other = l->radial[c];
        const bool has_twin = l->radial[other] == c &&
                              l->corner_edges[other] != l->corner_edges[c] &&
                              l->corner_vertices[other] == bake_far_vertex(l, c);
        holds &= l->corner_sharpness[other] == sharpness &&
                 (has_twin || sharpness == BAKE_OPEN_EDGE) &&
                 (sharpness == 0 ||
                  (l->is_feature[l->corner_vertices[c]] && l->is_feature[bake_far_vertex(l, c)]));
        /* The corners of an edge join the same two vertices, as their directions say. */
        const bool runs_along = l->corner_edges[other] == l->corner_edges[c];
        holds &= l->corner_vertices[other] ==
                 (runs_along ? l->corner_vertices[c] : bake_far_vertex(l, c));
    }
    return holds;
}

bool bake_level_validate(bake_level *level, bake_error *err) {
    bake_level *l = level;
    const size_t n = l->corner_count;
    return (l->face_count > 0 && n <= BAKE_MAX_CORNERS / 4 &&
            l->vertex_count <= BAKE_MAX_CORNERS / 2 && has_sound_faces(l) &&
            all_below(l->corner_vertices, n, l->vertex_count, false) &&
            all_below(l->corner_edges, n, 2 * (uint64_t)l->edge_count, false) &&
            all_below(l->ring, n, n, false) && all_below(l->radial, n, n, false) &&
            all_below(l->edge_corners, l->edge_count, n, false) &&
            all_below(l->vertex_corners, l->vertex_count, n, true) &&
            has_sound_cycles(l, l->ring, l->vertex_corners, l->vertex_count, l->corner_vertices,
                             1) &&
            has_sound_cycles(l, l->radial, l->edge_corners, l->edge_count, l->corner_edges, 2) &&
            has_sound_sharpness(l)) ||
           BAKE_FAIL(err, DAMAGED, "its adjacency contradicts itself");
}

static bool has_sound_stencils(const bake_cage *cage) {
    const bake_stencils *t = &cage->stencils;
    const bake_surface *s = &t->surface;
    bool holds = t->level <= BAKE_MAX_CAGE_LEVEL &&
                 (!t->limit || t->row_count == 0 || t->normal_targets) &&
                 s->vertex_count <= t->row_count && s->normal_count <= t->row_count &&
                 all_below(t->supports, t->support_count, cage->shape.vertex_count, false) &&
                 all_below(t->vertex_targets, t->row_count, s->vertex_count, true) &&
                 all_below(t->normal_targets, t->row_count, s->normal_count, true) &&
                 all_below(s->indices, s->corner_count, s->vertex_count, false) &&
                 all_below(s->normal_indices, s->corner_count, s->normal_count, false) &&
                 all_below(s->uv_indices, s->corner_count, s->uv_count, false) &&
                 (!t->limit || s->normal_indices || s->normal_count == s->vertex_count) &&
                 are_starts(s->first_faces, cage->shape.face_count, s->face_count, 0) &&
                 (s->face_starts ? are_starts(s->face_starts, s->face_count, s->corner_count, 3)
                                 : s->corner_count == 4 * (uint64_t)s->face_count);
    for (size_t i = 0; i < t->block_count; i++) {
        const bake_stencil_block *b = &t->blocks[i];
        const double weight_count = (t->limit ? 3.0 : 1.0) * b->support_count * BAKE_LANES *
                                    bake_ceil_div(b->row_count, BAKE_LANES);
        holds &= b->support_count > 0 &&
                 (uint64_t)b->first_support + b->support_count <= t->support_count &&
                 (uint64_t)b->first_row + b->row_count <= t->row_count &&
                 b->first_weight + weight_count <= t->weight_count;
    }
    return holds;
}

static bool has_sound_parts(const bake_cage *cage) {
    size_t count = 0;
    bool holds = all_below(cage->part_starts, cage->part_count, cage->shape.face_count, false);
    for (size_t i = 0; i < cage->name_size; i++) {
        count += cage->names[i] == '\0';
    }
    for (size_t i = 1; i < cage->part_count; i++) {
        holds &= cage->part_starts[i - 1] < cage->part_starts[i];
    }
    return holds && count == cage->part_count;
}

/* It has the shape's faces, and is only ever cut further apart. */
static bool has_sound_chart(const bake_cage *cage) {
    const bake_level *shape = &cage->shape;
    const bake_level *chart = &cage->chart;
    bool holds = true;
    for (size_t c = 0; c < chart->corner_count; c++) {
        holds &= shape->corner_vertices[chart->ring[c]] == shape->corner_vertices[c];
    }
    return holds && all_within(cage->uvs, 2 * (size_t)chart->vertex_count, -FLT_MAX, FLT_MAX);
}

bool bake_cage_validate(bake_cage *cage, bake_error *err) {
    const float most = (float)(2 * BAKE_MAX_COORDINATE);
    const size_t count = cage->shape.vertex_count;
    return bake_level_validate(&cage->shape, err) &&
           (!cage->uvs || bake_level_validate(&cage->chart, err)) &&
           (has_sound_chart(cage) || BAKE_FAIL(err, DAMAGED, "its UVs do not fit its faces")) &&
           ((cage->frame_count > 0 &&
             all_within(cage->points, 3 * count * cage->frame_count, -most, most) &&
             fabs(cage->origin[0]) + fabs(cage->origin[1]) + fabs(cage->origin[2]) <=
                 3 * BAKE_MAX_COORDINATE) ||
            BAKE_FAIL(err, DAMAGED, "a control point is not a number within range")) &&
           (has_sound_stencils(cage) ||
            BAKE_FAIL(err, DAMAGED, "its stencils reach outside their arrays")) &&
           (has_sound_parts(cage) || BAKE_FAIL(err, DAMAGED, "its parts are out of order"));
}
