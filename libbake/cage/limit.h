/* Vertices on the limit surface. */
#ifndef BAKE_CAGE_LIMIT_H
#define BAKE_CAGE_LIMIT_H

#include "cage/layer.h"

/* Where limits go, and how they are found. */
typedef struct bake_limits {
    /* The layer's width for each vertex. */
    float *values;
    /* xyz and xyzw for each sector; either may be NULL. */
    float *normals, *tangents;
    /* For each corner; needed only if a vertex has several sectors, or normal_ids is given. */
    uint32_t *normal_indices;
    /* As for bake_mask_limit. */
    bool exact;
} bake_limits;

/* A vertex, and the places for its value, its first normal and its further ones. */
typedef struct bake_limit_job {
    uint32_t vertex, value, normal, further_normals;
} bake_limit_job;

bool bake_layer_limit_some(const bake_limits *limits, const bake_layer *layer,
                           const bake_limit_job *jobs, size_t count, const bake_run *run,
                           bake_error *err);

/* Replaces the values by their limits. If surface is not NULL, it gets the normals: each vertex's
 * first at its own index, and the rest after those. */
bool bake_layer_limit(bake_layer *layer, bake_surface *surface, bool with_tangents, bool exact,
                      const bake_run *run, bake_error *err);

#endif
