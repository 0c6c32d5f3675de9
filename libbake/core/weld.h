/* Finding equal vertices, and the corners that share a smooth piece of surface around one. */
#ifndef BAKE_CORE_WELD_H
#define BAKE_CORE_WELD_H

#include "core/mesh.h"

/* For each vertex, the lowest index of one with the same position and the same of the given
 * BAKE_MESH_ attributes. Returns an array to free(), or NULL. */
uint32_t *bake_weld(const bake_mesh *mesh, unsigned attributes, bake_error *err);

/* Does the same on the threads of `run`. */
uint32_t *bake_weld_on(const bake_run *run, const bake_mesh *mesh, unsigned attributes,
                       bake_error *err);

/* On an edge with up to this many faces, every pair of them is asked whether it joins. */
enum { BAKE_ALL_PAIRS_TRIED = 9 };

typedef bool bake_faces_join(const void *context, size_t triangle_a, size_t triangle_b);

/* A fan is the corners at one welded vertex that reach each other across edges whose triangles
 * join. For each corner, the lowest corner of its fan. Returns an array to free(), or NULL. */
uint32_t *bake_fans(const bake_mesh *mesh, const uint32_t *welded, bake_faces_join *join,
                    const void *context, bake_error *err);

/* Finds the same fans among the `count` corners of one welded vertex, which are in the mesh's
 * order. `neighbours` holds the other two welded vertices of each corner's triangle. Both `fans`
 * and the arguments of `join` are places in that list. `keys` is room for 2 * count items. */
void bake_vertex_fans(uint32_t *fans, uint64_t *keys, uint32_t (*neighbours)[2], size_t count,
                      bake_faces_join *join, const void *context);

/* For each triangle, a number above 0 that it shares with all the triangles that it reaches without
 * crossing a UV seam or a hard edge. Returns an array to free(), or NULL. */
uint32_t *bake_smooth_regions(const bake_mesh *mesh, bake_error *err);

/* The corners at welded vertex v are corners[start[v]] up to corners[start[v + 1]], in order. */
typedef struct bake_corner_lists {
    uint32_t *start;
    uint32_t *corners;
} bake_corner_lists;

bool bake_corner_lists_create(bake_corner_lists *lists, const bake_mesh *mesh,
                              const uint32_t *welded, bake_error *err);
/* Does the same on the threads of `run`. */
bool bake_corner_lists_create_on(const bake_run *run, bake_corner_lists *lists,
                                 const bake_mesh *mesh, const uint32_t *welded, bake_error *err);
void bake_corner_lists_free(bake_corner_lists *lists);

#endif
