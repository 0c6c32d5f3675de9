#include "cage/front.h"

#include "cage/flatness.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

static void *alloc_unset(size_t count, size_t size, bake_error *err) {
    void *items = bake_alloc_dense(count, size, err);
    return items ? memset(items, 0xFF, count * size) : NULL;
}

static bool allocate_states(bake_front *f, size_t face_count, size_t corner_count,
                            bake_error *err) {
    f->cage_faces = alloc_unset(face_count, sizeof *f->cage_faces, err);
    f->normals = alloc_unset(corner_count, sizeof *f->normals, err);
    f->corners = bake_alloc_dense(corner_count, sizeof *f->corners, err);
    for (size_t c = 0; f->corners && c < corner_count; c++) {
        f->corners[c] = (bake_corner_state){BAKE_NO_INDEX, false};
    }
    return f->cage_faces && f->normals && f->corners;
}

static void free_states(const bake_front *f) {
    free(f->cage_faces);
    free(f->corners);
    free(f->normals);
    free(f->verdicts);
    free(f->marks);
}

/* Marks the vertices of the faces that are yet to be judged, or of those that are to be split. */
static void mark_vertices(const bake_front *f, bool of_split) {
    const bake_level *l = &f->shape.level;
    memset(f->marks, 0, l->vertex_count);
    for (uint32_t c = 0; c < l->corner_count; c++) {
        const uint32_t face = bake_face_of(l, c);
        f->marks[l->corner_vertices[c]] |=
            of_split ? f->verdicts[face] == BAKE_SPLIT : f->cage_faces[face] != BAKE_NO_INDEX;
    }
}

static bool begin_level(bake_front *f, bake_error *err) {
    f->verdicts = bake_alloc(f->shape.level.face_count, 1, err);
    f->marks = bake_alloc(f->shape.level.vertex_count, 1, err);
    if (f->marks) {
        mark_vertices(f, false);
    }
    return f->verdicts && f->marks;
}

bool bake_front_start(bake_front *front, const bake_cage *cage, const float *points,
                      bake_error *err) {
    bake_front *f = front;
    if (!bake_cage_layers(&f->shape, &f->chart, cage, points, err) ||
        !allocate_states(f, cage->shape.face_count, cage->shape.corner_count, err)) {
        return false;
    }
    for (uint32_t face = 0; face < cage->shape.face_count; face++) {
        f->cage_faces[face] = bake_is_hole(cage, face) ? BAKE_NO_INDEX : face;
    }
    f->shape.ids = alloc_unset(cage->shape.vertex_count, sizeof(uint32_t), err);
    f->chart.ids = alloc_unset(cage->chart.vertex_count, sizeof(uint32_t), err);
    return f->shape.ids && f->chart.ids && begin_level(f, err);
}

/* Whether a vertex's sides may be others at the next level. */
static bool is_settling(const bake_level *l, uint32_t vertex) {
    bool settling = l->vertex_sharpness[vertex] > 0 && l->vertex_sharpness[vertex] <= 1;
    uint32_t c = l->vertex_corners[vertex];
    do {
        settling = settling || (l->corner_sharpness[c] > 0 && l->corner_sharpness[c] <= 1);
        c = l->ring[c];
    } while (c != l->vertex_corners[vertex]);
    return settling;
}

enum { SETTLING = 2 };

/* A face's state goes to its children, whose corners start at 4 * first_child. */
static void hand_down(const bake_front *next, const bake_front *f, uint32_t face,
                      uint32_t first_child) {
    const bake_level *l = &f->shape.level;
    const uint32_t start = bake_face_start(l, face);
    for (uint32_t c = start; c < bake_face_start(l, face + 1); c++) {
        const uint32_t at_vertex = bake_child_corner(l, c, 0) - 4 * start + 4 * first_child;
        const uint32_t at_middle =
            bake_child_corner(l, bake_next_corner(l, c), 3) - 4 * start + 4 * first_child;
        next->cage_faces[first_child + c - start] =
            f->verdicts[face] == BAKE_SPLIT ? f->cage_faces[face] : BAKE_NO_INDEX;
        next->normals[at_vertex] =
            f->marks[l->corner_vertices[c]] == SETTLING ? BAKE_NO_INDEX : f->normals[c];
        next->corners[at_vertex].node = f->corners[c].node;
        next->corners[at_middle] =
            (bake_corner_state){f->corners[c].node, f->corners[c].node != BAKE_NO_INDEX};
    }
}

/* Gives the first corner of each face at a marked vertex, and returns how many there are. */
static size_t list_faces(uint32_t *firsts, size_t *corner_count, const bake_front *f) {
    const bake_level *l = &f->shape.level;
    size_t count = 0;
    for (uint32_t face = 0; face < l->face_count; face++) {
        bool is_needed = false;
        for (uint32_t c = bake_face_start(l, face); c < bake_face_start(l, face + 1); c++) {
            is_needed = is_needed || f->marks[l->corner_vertices[c]];
        }
        firsts[count] = bake_face_start(l, face);
        count += is_needed;
        *corner_count += is_needed ? bake_face_size(l, face) : 0;
    }
    return count;
}

bool bake_front_descend(bake_front *front, size_t leaf_count,
                        const bake_tessellation_options *options, bake_error *err) {
    bake_front *f = front;
    const bake_level *l = &f->shape.level;
    const bake_tessellation_options *o = options;
    mark_vertices(f, true);
    for (uint32_t v = 0; v < l->vertex_count; v++) {
        f->marks[v] = f->marks[v] && l->is_feature[v] && is_settling(l, v) ? SETTLING : f->marks[v];
    }
    uint32_t *firsts = bake_alloc_dense(l->face_count, sizeof *firsts, err);
    size_t child_count = 0;
    const size_t count = firsts ? list_faces(firsts, &child_count, f) : 0;
    bake_front next = {.depth = f->depth + 1};
    bool ok = firsts &&
              (leaf_count + child_count <= o->max_face_count ||
               BAKE_FAIL(err, OVER_LIMIT, "this tolerance needs more than %u faces",
                         o->max_face_count)) &&
              allocate_states(&next, child_count, 4 * child_count, err);
    for (uint32_t i = 0, child = 0; ok && i < count; i++) {
        hand_down(&next, f, bake_face_of(l, firsts[i]), child);
        child += bake_face_size(l, bake_face_of(l, firsts[i]));
    }
    ok = ok && bake_layer_cut(&f->shape, firsts, count, err) &&
         bake_layer_cut(&f->chart, firsts, count, err) &&
         bake_layer_refine(&f->shape, BAKE_DETAIL_ALL, &o->run, err) &&
         bake_layer_refine(&f->chart, BAKE_DETAIL_ALL, &o->run, err);
    next.shape = f->shape;
    next.chart = f->chart;
    free_states(f);
    *f = next;
    free(firsts);
    return ok && begin_level(f, err);
}

void bake_front_free(bake_front *front) {
    bake_layer_free(&front->shape);
    bake_layer_free(&front->chart);
    free_states(front);
}
