/* More ways to bake at vertices. */
#ifndef BAKE_OCCLUSION_VERTICES_H
#define BAKE_OCCLUSION_VERTICES_H

#include "occlusion/share.h"
#include "shading/visibility.h"

#include <bake/occlusion.h>

typedef struct bake_vertex_plan {
    /* Only the first so many vertices are baked. */
    uint32_t count;
    /* The directions turn with the surface, so that a mesh that moves does not flicker. */
    bool steady;
    /* If not NULL, it is filled for each vertex too, with up to so many caps. */
    bake_visibility *visibilities;
    uint32_t cap_count;
    /* May be NULL. */
    bake_share *share;
} bake_vertex_plan;

/* As bake_occlusion_vertices. */
bool bake_planned_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                           const bake_vertex_plan *plan, const bake_mesh *mesh,
                           const bake_scene *scene, const bake_occlusion_options *options,
                           bake_error *err);

/* The same, but with the values that best fit the occlusion over the faces. It is steady. */
bool bake_fitted_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                          bake_share *share, const bake_mesh *mesh, const bake_scene *scene,
                          const bake_occlusion_options *options, bake_error *err);

#endif
