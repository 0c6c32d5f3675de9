/* A cage from polygons. */
#include "cage/cage.h"

#include "core/memory.h"
#include "core/weld.h"

#include <stdlib.h>
#include <string.h>

static bool check_faces(const bake_cage_source *s, bake_error *err) {
    size_t corner = 0;
    for (uint32_t f = 0; f < s->face_count; f++) {
        if (s->face_sizes[f] < 3 || corner + s->face_sizes[f] > BAKE_MAX_CORNERS / 4) {
            bake_error_set(err, s->face_sizes[f] < 3 ? BAKE_ERROR_DAMAGED : BAKE_ERROR_OVER_LIMIT,
                           "face %u has %u corners; a face needs 3, and a cage has at most %u", f,
                           s->face_sizes[f], BAKE_MAX_CORNERS / 4);
            return false;
        }
        for (const size_t end = corner + s->face_sizes[f]; corner < end; corner++) {
            if (s->indices[corner] >= s->vertex_count) {
                return BAKE_FAIL(err, DAMAGED, "face %u uses vertex %u of %u", f,
                                 s->indices[corner], s->vertex_count);
            }
        }
    }
    return s->face_count > 0 || BAKE_FAIL(err, UNSUPPORTED, "no faces");
}

static bool check_tags(const bake_cage_source *s, bake_error *err) {
    for (size_t i = 0; i < s->crease_count; i++) {
        const bake_crease *c = &s->creases[i];
        if (BAKE_MAX(c->vertices[0], c->vertices[1]) >= s->vertex_count || !(c->sharpness >= 0)) {
            return BAKE_FAIL(err, DAMAGED,
                             "crease %zu has a vertex out of range, or a sharpness below 0", i);
        }
    }
    for (size_t i = 0; i < s->hole_count; i++) {
        if (s->holes[i] >= s->face_count) {
            return BAKE_FAIL(err, DAMAGED, "hole %zu is face %u of %u", i, s->holes[i],
                             s->face_count);
        }
    }
    if (isnan(s->crease_radians)) {
        return BAKE_FAIL(err, USAGE, "crease_radians is not a number");
    }
    return (s->border <= BAKE_BORDER_EDGE_ONLY && s->uv_linear <= BAKE_UV_LINEAR_ALL) ||
           BAKE_FAIL(err, USAGE, "no such border or uv_linear");
}

static bool check_points(const float *points, size_t count, bake_error *err) {
    for (size_t i = 0; i < 3 * count; i++) {
        if (!(fabs((double)points[i]) <= 2 * BAKE_MAX_COORDINATE)) {
            bake_error_set(err, bake_cause_of_excess((double)points[i]),
                           "control vertex %zu has a coordinate of %g", i / 3, (double)points[i]);
            return false;
        }
    }
    return true;
}

static bool sharpen_by_angle(bake_level *l, const float *points, double radians, bake_error *err) {
    vec3 *normals = bake_alloc(l->face_count, sizeof *normals, err);
    for (size_t f = 0; normals && f < l->face_count; f++) {
        normals[f] = bake_face_cross(l, points, 3, f);
    }
    for (uint32_t c = 0; normals && c < l->corner_count; c++) {
        if (l->corner_sharpness[c] < BAKE_INFINITELY_SHARP &&
            vec3_angle(normals[bake_face_of(l, c)], normals[bake_face_of(l, l->radial[c])]) >
                radians + 1e-6) {
            l->corner_sharpness[c] = BAKE_INFINITELY_SHARP;
        }
    }
    bake_level_mark_features(l);
    const bool ok = normals != NULL;
    free(normals);
    return ok;
}

/* A chart vertex is a vertex with one UV. The first of each keeps its number, so that a cage
 * without seams has the same indices for both. Returns the corners' indices to free(), or NULL. */
static uint32_t *weld_chart(bake_cage *cage, uint32_t *count, const float *uvs, bake_error *err) {
    const bake_level *l = &cage->shape;
    bake_mesh corners = {.vertex_count = l->corner_count,
                         .positions = bake_alloc(l->corner_count, sizeof(float[3]), err)};
    for (size_t c = 0; corners.positions && c < l->corner_count; c++) {
        /* Welding compares bits, and these are those of an ordinary float. */
        const bool is_finite = isfinite(uvs[2 * c] + uvs[2 * c + 1]);
        corners.positions[3 * c] = is_finite ? uvs[2 * c] : 0;
        corners.positions[3 * c + 1] = is_finite ? uvs[2 * c + 1] : 0;
        corners.positions[3 * c + 2] =
            (bake_float_bits){.bits = 0x10000000U + l->corner_vertices[c]}.value;
    }
    uint32_t *indices = corners.positions ? bake_weld(&corners, 0, err) : NULL;
    bool *is_taken = bake_alloc(l->vertex_count, sizeof *is_taken, err);
    cage->uvs = bake_alloc((size_t)l->vertex_count + l->corner_count, sizeof(float[2]), err);
    const bool ok = indices && is_taken && cage->uvs;
    *count = l->vertex_count;
    for (size_t c = 0; ok && c < l->corner_count; c++) {
        const uint32_t v = l->corner_vertices[c];
        indices[c] = indices[c] < c ? indices[indices[c]] : (is_taken[v] ? (*count)++ : v);
        is_taken[v] = true;
        memcpy(cage->uvs + 2 * (size_t)indices[c], corners.positions + 3 * c, sizeof(float[2]));
    }
    free(corners.positions);
    free(is_taken);
    if (!ok) {
        free(indices);
    }
    return ok ? indices : NULL;
}

/* Whether fewer faces share a corner's edge in the chart than in the shape. */
static bool is_seam(const bake_cage *cage, uint32_t c) {
    return cage->chart.radial[c] != cage->shape.radial[c];
}

/* The chart's borders are sharp already. It takes the shape's sharpness too, and is pinned where a
 * seam meets a non-manifold vertex. */
static bool sharpen_chart(bake_cage *cage, bake_uv_linear linear, bake_error *err) {
    const bake_level *shape = &cage->shape;
    bake_level *chart = &cage->chart;
    enum { ON_SEAM = 1, ON_FIN = 2, ON_BORDER = 4 };
    uint8_t *marks = bake_alloc(shape->vertex_count, 1, err);
    for (uint32_t c = 0; marks && c < shape->corner_count; c++) {
        const bool is_fin = shape->radial[c] != c && shape->corner_sharpness[c] == BAKE_OPEN_EDGE;
        const int mark =
            is_seam(cage, c) * ON_SEAM | is_fin * ON_FIN | (shape->radial[c] == c) * ON_BORDER;
        marks[shape->corner_vertices[c]] |= (uint8_t)mark;
        marks[bake_far_vertex(shape, c)] |= (uint8_t)mark;
        chart->corner_sharpness[c] =
            BAKE_MAX(chart->corner_sharpness[c], shape->corner_sharpness[c]);
    }
    for (size_t c = 0; marks && c < shape->corner_count; c++) {
        const uint32_t v = shape->corner_vertices[c];
        const bool is_pinned =
            ((marks[v] & ON_SEAM) && (marks[v] & ON_FIN)) ||
            (linear == BAKE_UV_LINEAR_BORDERS && (marks[v] & (ON_SEAM | ON_BORDER)));
        float *sharpness = &chart->vertex_sharpness[chart->corner_vertices[c]];
        *sharpness =
            is_pinned ? BAKE_INFINITELY_SHARP : BAKE_MAX(*sharpness, shape->vertex_sharpness[v]);
    }
    chart->is_linear = linear == BAKE_UV_LINEAR_ALL;
    bake_level_mark_features(chart);
    const bool ok = marks != NULL;
    free(marks);
    return ok;
}

static bool add_chart(bake_cage *cage, const bake_cage_source *source, bake_error *err) {
    bake_cage_source polygons = {.face_count = source->face_count,
                                 .face_sizes = source->face_sizes,
                                 .border = source->uv_linear == BAKE_UV_LINEAR_NONE
                                               ? BAKE_BORDER_EDGE_ONLY
                                               : BAKE_BORDER_EDGE_AND_CORNER};
    uint32_t *indices = weld_chart(cage, &polygons.vertex_count, source->uvs, err);
    polygons.indices = indices;
    const bool ok = indices && bake_level_create(&cage->chart, &polygons, err) &&
                    sharpen_chart(cage, source->uv_linear, err);
    free(indices);
    return ok;
}

static bool fill(bake_cage *cage, const bake_cage_source *s, bake_error *err) {
    cage->frame_count = 1;
    memcpy(cage->origin, s->origin, sizeof cage->origin);
    cage->points = bake_duplicate(s->positions, s->vertex_count, sizeof(float[3]), err);
    cage->is_hole = s->hole_count ? bake_alloc(s->face_count, 1, err) : NULL;
    for (size_t i = 0; cage->is_hole && i < s->hole_count; i++) {
        cage->is_hole[s->holes[i]] = 1;
    }
    return cage->points && (cage->is_hole || !s->hole_count) &&
           bake_level_create(&cage->shape, s, err) &&
           (!(s->crease_radians > 0) ||
            sharpen_by_angle(&cage->shape, s->positions, (double)s->crease_radians, err)) &&
           (!s->uvs || add_chart(cage, s, err));
}

static bool check_source(const bake_cage_source *s, bake_error *err) {
    if ((s->vertex_count && !s->positions) || (s->face_count && !(s->face_sizes && s->indices)) ||
        (s->crease_count && !s->creases) || (s->hole_count && !s->holes)) {
        return BAKE_FAIL(err, USAGE, "an array of the source is NULL, but its count is not 0");
    }
    if (s->vertex_count > BAKE_MAX_CORNERS / 4) {
        return BAKE_FAIL(err, OVER_LIMIT, "too many vertices");
    }
    if (!isfinite(s->origin[0] + s->origin[1] + s->origin[2])) {
        return BAKE_FAIL(err, DAMAGED, "the cage's origin is not finite");
    }
    return check_faces(s, err) && check_tags(s, err) &&
           check_points(s->positions, s->vertex_count, err);
}

bool bake_cage_create(bake_cage **cage, const bake_cage_source *source, bake_error *err) {
    if (!BAKE_GIVEN(cage, err)) {
        return false;
    }
    const bool is_sound = BAKE_GIVEN(source, err) && check_source(source, err);
    *cage = is_sound ? bake_alloc(1, sizeof **cage, err) : NULL;
    if (*cage && !fill(*cage, source, err)) {
        bake_cage_free(*cage);
        *cage = NULL;
    }
    return *cage != NULL;
}

bool bake_cage_layers(bake_layer *shape, bake_layer *chart, const bake_cage *cage,
                      const float *points, bake_error *err) {
    const size_t count = cage->shape.vertex_count;
    *shape = (bake_layer){.level = cage->shape, .width = cage->occlusion ? 8 : 3};
    *chart = (bake_layer){.level = cage->chart, .width = cage->uvs ? 2 : 0};
    shape->values = check_points(points, count, err)
                        ? bake_alloc_dense(count, shape->width * sizeof(float), err)
                        : NULL;
    const uintptr_t frame =
        ((uintptr_t)points - (uintptr_t)cage->points) / (BAKE_MAX(count, 1) * sizeof(float[3]));
    const bake_occlusion_sample *occlusion =
        bake_cage_occlusion(cage, frame < cage->frame_count ? frame : 0);
    for (size_t v = 0; shape->values && v < count; v++) {
        memcpy(shape->values + v * shape->width, points + 3 * v, sizeof(float[3]));
        if (cage->occlusion) {
            memcpy(shape->values + v * shape->width + 3, &occlusion[v], sizeof(float[5]));
        }
    }
    chart->values = cage->uvs
                        ? bake_duplicate(cage->uvs, cage->chart.vertex_count, sizeof(float[2]), err)
                        : NULL;
    return shape->values && (chart->values || !cage->uvs);
}
