/* The topology of one level of subdivision. Any polygons will do, manifold or not.
 *
 * A corner is a face's use of a vertex, and also of the edge from there to its next corner. */
#ifndef BAKE_CAGE_LEVEL_H
#define BAKE_CAGE_LEVEL_H

#include "core/mesh.h"

#include <bake/cage.h>

/* The sharpness of an edge that has no single face on its other side. */
#define BAKE_OPEN_EDGE INFINITY

#define BAKE_MAX_CORNERS (1U << 30)

typedef struct bake_level {
    uint32_t vertex_count, edge_count, face_count, corner_count;
    /* No vertex, here or at a finer level, has more corners. */
    uint32_t max_valence;
    /* Whether values are interpolated within each face, and not smoothed. */
    bool is_linear;

    /* The first corner of each face and then corner_count; the face of each corner. Both are NULL
     * if every face is a quad. */
    uint32_t *face_starts, *corner_faces;
    uint32_t *corner_vertices;
    /* Twice the edge, plus 1 if the corner runs against it. */
    uint32_t *corner_edges;
    /* The next corner on the same edge, in a cycle. */
    uint32_t *radial;
    /* The next corner at the same vertex, in a cycle: anticlockwise, one fan of faces after
     * another.
     */
    uint32_t *ring;
    float *corner_sharpness;
    /* One of the corners. An unused vertex has BAKE_NO_INDEX. */
    uint32_t *edge_corners, *vertex_corners;
    float *vertex_sharpness;
    /* 0 only for a vertex that is used, and has no sharpness of its own or on its edges. The
     * sharpness of the others is never read, so a fine level's zeros take no memory. */
    uint8_t *is_feature;
} bake_level;

/* How much of a level is made. */
typedef enum bake_detail {
    /* corner_vertices */
    BAKE_DETAIL_FACES,
    /* All but the edges and radial: enough for the limit surface. */
    BAKE_DETAIL_RINGS,
    BAKE_DETAIL_ALL
} bake_detail;

/* For the counts that it has. Free a level even after a failure, here and below. */
bool bake_level_allocate(bake_level *level, bake_detail detail, bool all_quads, bake_error *err);
void bake_level_free(bake_level *level);

/* From checked polygons, with the sharpness that borders and non-manifold parts have by
 * OpenSubdiv's rules. Edges are numbered as they are met. */
bool bake_level_create(bake_level *level, const bake_cage_source *polygons, bake_error *err);

/* Sets is_feature from the sharpness. */
void bake_level_mark_features(bake_level *level);

/* Sets max_valence, and fails unless every index is in range and every cycle is one. */
bool bake_level_validate(bake_level *level, bake_error *err);

/* Corner c becomes face c. The new vertices come from the vertices, the faces and the edges. */
bool bake_level_refine(bake_level *child, const bake_level *parent, bake_detail detail,
                       const bake_run *run, bake_error *err);

BAKE_INLINE uint32_t bake_face_of(const bake_level *l, uint32_t corner) {
    return l->face_starts ? l->corner_faces[corner] : corner / 4;
}

BAKE_INLINE uint32_t bake_face_start(const bake_level *l, size_t face) {
    return l->face_starts ? l->face_starts[face] : 4 * (uint32_t)face;
}

BAKE_INLINE uint32_t bake_face_size(const bake_level *l, size_t face) {
    return l->face_starts ? l->face_starts[face + 1] - l->face_starts[face] : 4;
}

BAKE_INLINE uint32_t bake_next_corner(const bake_level *l, uint32_t corner) {
    if (!l->face_starts) {
        return (corner & ~3U) | ((corner + 1) & 3);
    }
    const uint32_t *starts = l->face_starts + l->corner_faces[corner];
    return corner + 1 == starts[1] ? starts[0] : corner + 1;
}

BAKE_INLINE uint32_t bake_previous_corner(const bake_level *l, uint32_t corner) {
    if (!l->face_starts) {
        return (corner & ~3U) | ((corner + 3) & 3);
    }
    const uint32_t *starts = l->face_starts + l->corner_faces[corner];
    return (corner == starts[0] ? starts[1] : corner) - 1;
}

BAKE_INLINE uint32_t bake_far_vertex(const bake_level *l, uint32_t corner) {
    return l->corner_vertices[bake_next_corner(l, corner)];
}

BAKE_INLINE float bake_edge_sharpness(const bake_level *l, uint32_t corner) {
    return l->is_feature[l->corner_vertices[corner]] ? l->corner_sharpness[corner] : 0;
}

/* After so many steps. */
BAKE_INLINE float bake_decayed(float sharpness, uint32_t steps) {
    return sharpness >= BAKE_INFINITELY_SHARP ? sharpness
                                              : BAKE_MAX(sharpness - (float)steps, 0.0F);
}

/* Of the quad that a corner becomes. 0 is at the vertex, 1 on its edge, 2 in the middle of the face
 * and 3 on the edge before. A quad's children are turned to lie as it does. */
BAKE_INLINE uint32_t bake_child_corner(const bake_level *l, uint32_t corner, uint32_t which) {
    const uint32_t face = bake_face_of(l, corner);
    const uint32_t turn = bake_face_size(l, face) == 4 ? corner - bake_face_start(l, face) : 0;
    return 4 * corner + ((turn + which) & 3);
}

BAKE_INLINE uint32_t bake_face_point(const bake_level *l, uint32_t corner) {
    return l->vertex_count + bake_face_of(l, corner);
}

BAKE_INLINE uint32_t bake_edge_point(const bake_level *l, uint32_t corner) {
    return l->vertex_count + l->face_count + l->corner_edges[corner] / 2;
}

BAKE_INLINE size_t bake_child_vertex_count(const bake_level *l) {
    return (size_t)l->vertex_count + l->face_count + l->edge_count;
}

/* For a copy of a level that has only quads: tells the compiler so. */
BAKE_INLINE bake_level bake_level_of_quads(const bake_level *l) {
    bake_level copy = *l;
    copy.face_starts = NULL;
    return copy;
}

/* Twice the area, along the normal (Newell). */
vec3 bake_face_cross(const bake_level *level, const float *values, size_t width, size_t face);

#endif
