/* The topology of the next level. Every index of a child follows from its parent's by arithmetic,
 * so faces are refined in any order (as in Dupuy and Vanhoey 2021, A Halfedge Refinement Rule for
 * Parallel Catmull-Clark Subdivision). The numbering is OpenSubdiv's. */
#include "cage/level.h"

#include "core/error.h"
#include "core/parallel.h"

typedef struct refining {
    bake_level child;
    const bake_level *parent;
    bake_detail detail;
} refining;

/* A corner, its neighbours in the face, and the four corners of its quad. */
typedef struct family {
    uint32_t corner, before, after, children[4];
} family;

BAKE_INLINE void link_vertices(const bake_level *child, const bake_level *p, const family *f) {
    const uint32_t c = f->corner;
    const uint32_t v = p->corner_vertices[c];
    const uint32_t *q = f->children;
    child->ring[q[0]] = bake_child_corner(p, p->ring[c], 0);
    child->ring[q[1]] = bake_child_corner(p, bake_next_corner(p, p->radial[c]), 3);
    child->ring[q[2]] = bake_child_corner(p, f->after, 2);
    child->ring[q[3]] = bake_child_corner(p, f->before, 1);
    const bool owns_edge = p->edge_corners[p->corner_edges[c] / 2] == c;
    if (owns_edge) {
        child->vertex_corners[bake_edge_point(p, c)] = q[1];
    }
    if (p->is_feature[v]) {
        child->corner_sharpness[q[0]] = bake_decayed(p->corner_sharpness[c], 1);
        child->corner_sharpness[q[3]] = bake_decayed(p->corner_sharpness[f->before], 1);
        if (owns_edge) {
            child->is_feature[bake_edge_point(p, c)] = child->corner_sharpness[q[0]] > 0;
        }
    }
}

/* The half of a parent corner's edge that is at its start, or at its end. */
BAKE_INLINE uint32_t half_of(const bake_level *p, uint32_t corner, bool at_start) {
    return at_start ? bake_child_corner(p, corner, 0)
                    : bake_child_corner(p, bake_next_corner(p, corner), 3);
}

/* Edge c runs from the middle of c's face to that of its edge. After those come the halves of the
 * parent's edges, each from the middle outwards. */
BAKE_INLINE void link_edges(const bake_level *child, const bake_level *p, const family *f) {
    const uint32_t c = f->corner;
    const uint32_t *q = f->children;
    const uint32_t own = p->corner_edges[c];
    const uint32_t before = p->corner_edges[f->before];
    child->corner_edges[q[0]] = 2 * (p->corner_count + own) + 1;
    child->corner_edges[q[1]] = 2 * c + 1;
    child->corner_edges[q[2]] = 2 * f->before;
    child->corner_edges[q[3]] = 2 * (p->corner_count + (before ^ 1));
    child->radial[q[0]] = half_of(p, p->radial[c], p->corner_edges[p->radial[c]] == own);
    child->radial[q[1]] = bake_child_corner(p, f->after, 2);
    child->radial[q[2]] = bake_child_corner(p, f->before, 1);
    child->radial[q[3]] =
        half_of(p, p->radial[f->before], p->corner_edges[p->radial[f->before]] != before);
    child->edge_corners[c] = q[1];
    if (p->edge_corners[own / 2] == c) {
        child->edge_corners[p->corner_count + own] = q[0];
        child->edge_corners[p->corner_count + (own ^ 1)] = half_of(p, c, false);
    }
}

BAKE_INLINE void refine_face(const bake_level *child, const bake_level *p, bake_detail detail,
                             size_t face) {
    const uint32_t start = bake_face_start(p, face);
    const uint32_t size = bake_face_size(p, face);
#pragma GCC unroll 4
    for (uint32_t i = 0; i < size; i++) {
        const uint32_t c = start + i;
        const uint32_t turn = size == 4 ? i : 0;
        const family f = {c,
                          i ? c - 1 : c + size - 1,
                          i + 1 < size ? c + 1 : start,
                          {4 * c + turn, 4 * c + ((turn + 1) & 3), 4 * c + ((turn + 2) & 3),
                           4 * c + ((turn + 3) & 3)}};
        child->corner_vertices[f.children[0]] = p->corner_vertices[c];
        child->corner_vertices[f.children[1]] = bake_edge_point(p, c);
        child->corner_vertices[f.children[2]] = p->vertex_count + (uint32_t)face;
        child->corner_vertices[f.children[3]] = bake_edge_point(p, f.before);
        if (detail >= BAKE_DETAIL_RINGS) {
            link_vertices(child, p, &f);
        }
        if (detail == BAKE_DETAIL_ALL) {
            link_edges(child, p, &f);
        }
    }
    if (detail >= BAKE_DETAIL_RINGS) {
        child->vertex_corners[p->vertex_count + face] = bake_child_corner(p, start, 2);
    }
}

static void refine_faces(void *context, size_t first, size_t end) {
    const refining r = *(const refining *)context;
    const bake_level quads = bake_level_of_quads(r.parent);
    for (size_t face = first; r.parent->face_starts && face < end; face++) {
        refine_face(&r.child, r.parent, r.detail, face);
    }
    for (size_t face = first; !r.parent->face_starts && face < end; face++) {
        refine_face(&r.child, &quads, r.detail, face);
    }
}

static void refine_vertices(void *context, size_t first, size_t end) {
    const refining *r = context;
    const bake_level *p = r->parent;
    for (size_t v = first; v < end; v++) {
        const uint32_t corner = p->vertex_corners[v];
        r->child.vertex_corners[v] =
            corner == BAKE_NO_INDEX ? corner : bake_child_corner(p, corner, 0);
        if (p->is_feature[v]) {
            r->child.is_feature[v] = 1;
            r->child.vertex_sharpness[v] = bake_decayed(p->vertex_sharpness[v], 1);
        }
    }
}

bool bake_level_refine(bake_level *child, const bake_level *parent, bake_detail detail,
                       const bake_run *run, bake_error *err) {
    *child = (bake_level){0};
    if (parent->corner_count > BAKE_MAX_CORNERS / 4 ||
        bake_child_vertex_count(parent) > BAKE_MAX_CORNERS) {
        return BAKE_FAIL(err, OVER_LIMIT, "more than %u quads", BAKE_MAX_CORNERS / 4);
    }
    *child = (bake_level){.vertex_count = (uint32_t)bake_child_vertex_count(parent),
                          .edge_count = parent->corner_count + 2 * parent->edge_count,
                          .face_count = parent->corner_count,
                          .corner_count = 4 * parent->corner_count,
                          .max_valence = parent->max_valence,
                          .is_linear = parent->is_linear};
    if (!bake_level_allocate(child, detail, true, err)) {
        return false;
    }
    refining r = {*child, parent, detail};
    bake_parallel_ranges(run, parent->face_count, refine_faces, &r);
    if (detail >= BAKE_DETAIL_RINGS) {
        bake_parallel_ranges(run, parent->vertex_count, refine_vertices, &r);
    }
    return true;
}
