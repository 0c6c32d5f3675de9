/* Casting a hemisphere of rays from a point, and summing how open it is. There are two ways to fill
 * a packet of rays: with one direction from 16 points ("together"), or with 16 directions from one
 * point ("alone"). Both give the terms below, from which ao, the bent normal and the aperture
 * follow. */
#ifndef BAKE_OCCLUSION_GATHER_H
#define BAKE_OCCLUSION_GATHER_H

#include "occlusion/directions.h"
#include "occlusion/surface.h"

#include <bake/occlusion.h>

/* The "terms" are five sums that are linear in visibility, and so can be averaged between points:
 * - AO is the cosine-weighted mean of how open the directions are;
 * - OPEN is their plain mean: the open fraction of the hemisphere;
 * - BEND, which takes three places for xyz, is what bends the normal: the mean of open * direction,
 *   less what it would be if all directions were equally open. It is exactly 0 for an open point
 *   and for an enclosed one, whatever the directions. */
enum { BAKE_TERM_AO, BAKE_TERM_OPEN, BAKE_TERM_BEND, BAKE_TERMS = BAKE_TERM_BEND + 3 };

/* What all the points of a bake have in common. Threads may share it. */
typedef struct bake_gatherer {
    const bake_scene *scene;
    bake_occlusion_options options;
    bake_directions directions;
    /* Whether BEND weighs each direction by its cosine, as AO does. Set it after creation. */
    bool cosine_bent;
} bake_gatherer;

/* Refuses, for the public bakers, a NULL argument (USAGE) and a mesh that has no triangles to start
 * rays from (UNSUPPORTED). */
bool bake_occlusion_check_arguments(const bake_mesh *mesh, const bake_scene *scene,
                                    const bake_occlusion_options *options, bake_error *err);

/* Checks the options, and the mesh unless it is NULL, and makes the directions. Keeps the scene's
 * pointer. Free it with bake_gatherer_free. Fails with USAGE for an option out of range, with
 * UNSUPPORTED for a mesh without normals, and as bake_mesh_check does. */
bool bake_gatherer_create(bake_gatherer *gatherer, const bake_mesh *mesh, const bake_scene *scene,
                          const bake_occlusion_options *options, bake_error *err);
void bake_gatherer_free(bake_gatherer *gatherer);

typedef struct bake_packet_plan {
    /* The number of lanes in use, from the first. */
    size_t point_count;
    bake_phase phase;
    /* A hint that few triangles lie between the points, so that their rays are coherent. */
    bool close;
} bake_packet_plan;

/* Gives the terms of the point in each lane, with all the points tracing one direction of the phase
 * at a time. This is the fast way for points that lie close together. Idle lanes get NaN. Returns
 * the number of rays traced. */
uint32_t bake_gather_together(float terms[BAKE_TERMS][BAKE_LANES], const bake_gatherer *gatherer,
                              const bake_points *points, bake_packet_plan plan);

typedef struct bake_alone_plan {
    /* Picks the angle by which the directions are turned about the normal. */
    uint32_t seed;
    /* The direction that this angle is measured from; or zero, for an axis of the scene. */
    vec3 across;
    /* If not NULL, this gets each bundle as it was traced, with how open each ray was in `used`. */
    bake_bundle *seen;
} bake_alone_plan;

/* Gives the terms of one point, dealing all the directions out among the lanes. The lanes may start
 * from slightly different places, but must have one normal. Returns the number of rays traced. */
uint32_t bake_gather_alone(float terms[BAKE_TERMS], const bake_gatherer *gatherer,
                           const bake_points *points, bake_alone_plan plan);

/* Returns the bent normal for a mean open direction of any length. An estimate that is pooled or
 * fitted may point below the surface, and is then raised to the horizon. */
vec3 bake_bent_normal_of(vec3 mean, vec3 normal);

/* Returns the ao, bent normal and aperture of a point with these terms and this unit normal.
 * Where only a few of its `ray_count` rays got out, the bent normal fades to the normal. */
bake_occlusion_sample bake_sample_from_terms(const float terms[BAKE_TERMS], vec3 normal,
                                             uint32_t ray_count);

/* Returns the cosine-weighted bent normal, from terms that were gathered with cosine_bent. */
vec3 bake_cosine_bent_normal(const float terms[BAKE_TERMS], vec3 normal, uint32_t ray_count);

#endif
