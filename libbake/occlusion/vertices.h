/* Baking at vertices with more than the public bake_occlusion_vertices offers: steady directions
 * for animation, several caps and harmonics for each vertex, a least-squares fit to the faces, and
 * one share of a split bake. */
#ifndef BAKE_OCCLUSION_VERTICES_H
#define BAKE_OCCLUSION_VERTICES_H

#include "occlusion/share.h"
#include "shading/visibility.h"

#include <bake/occlusion.h>

typedef struct bake_vertex_plan {
    /* Only the first `count` vertices are baked, and the arrays of results need no more room. */
    uint32_t count;
    /* Whether the directions turn with the surface, so that a mesh that moves does not flicker. */
    bool steady;
    /* If not NULL, this gets each vertex's harmonics, and up to cap_count caps. */
    bake_visibility *visibilities;
    uint32_t cap_count;
    /* This run's part of a split bake, or NULL for a whole one. */
    bake_share *share;
} bake_vertex_plan;

/* Bakes a sample for each of the plan's vertices. `stats` may be NULL. Leaves nothing to free.
 * Fails as bake_gatherer_create and bake_share_exchange do, or when cancelled. */
bool bake_planned_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                           const bake_vertex_plan *plan, const bake_mesh *mesh,
                           const bake_scene *scene, const bake_occlusion_options *options,
                           bake_error *err);

/* Gives each vertex the sample whose interpolation best fits the occlusion over the faces. The
 * directions turn with the surface. `share` may be NULL, but `stats` may not. Fails as
 * bake_planned_vertices does. */
bool bake_fitted_vertices(bake_occlusion_sample *samples, bake_occlusion_stats *stats,
                          bake_share *share, const bake_mesh *mesh, const bake_scene *scene,
                          const bake_occlusion_options *options, bake_error *err);

#endif
