/* Finishing a surface, however it was cut; and reading one. */
#ifndef BAKE_CAGE_SURFACE_H
#define BAKE_CAGE_SURFACE_H

#include "core/lookup.h"
#include "core/mesh.h"

#include <bake/cage.h>

BAKE_INLINE uint32_t bake_surface_start(const bake_surface *s, size_t face) {
    return s->face_starts ? s->face_starts[face] : 4 * (uint32_t)face;
}

BAKE_INLINE uint32_t bake_surface_normal_index(const bake_surface *s, size_t corner) {
    return s->normal_indices ? s->normal_indices[corner] : s->indices[corner];
}

/* Takes values of 3 or 8 floats for each vertex, as its positions and its occlusion. */
bool bake_surface_take_values(bake_surface *surface, float *values, size_t width, bake_error *err);

/* Drops the vertices, normals and UVs that no face uses. The rest keep their order. */
bool bake_surface_compact(bake_surface *surface, bake_error *err);

/* Returns xyz for each vertex to free(), or NULL: the mean of the normals around it. */
float *bake_surface_vertex_normals(const bake_surface *surface, bake_error *err);

/* A displacement, ready to be read. */
typedef struct bake_relief {
    bake_displacement displacement;
    /* A chart within the map does not read from its far side. */
    bake_wrap wrap;
    /* No vertex moves further. */
    double reach;
} bake_relief;

/* Fails if there is a map but no UVs, or a height is not a number. */
bool bake_relief_init(bake_relief *relief, const bake_displacement *displacement,
                      const bake_cage *cage, bake_error *err);

double bake_relief_at(const bake_relief *relief, double u, double v);

/* Each vertex moves once, by the mean of its sides, so that seams stay closed. The normals become
 * those of the moved faces. */
bool bake_surface_displace(bake_surface *surface, const bake_relief *relief, bake_error *err);

/* Gives each normal a tangent, along u if there are UVs. */
bool bake_surface_align_tangents(bake_surface *surface, bake_error *err);

/* Triangles, on the surface's own vertices with their mean normals; or, if split, with a vertex for
 * each normal and UV, whose vertices in the surface go to `origins` unless that is NULL. */
bool bake_surface_mesh(bake_mesh *mesh, uint32_t **origins, const bake_surface *surface, bool split,
                       bake_error *err);

#endif
