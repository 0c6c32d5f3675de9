/* Casting a hemisphere of rays and summing what is open. */
#ifndef BAKE_OCCLUSION_GATHER_H
#define BAKE_OCCLUSION_GATHER_H

#include "occlusion/directions.h"
#include "occlusion/surface.h"

#include <bake/occlusion.h>

/* Visibility as terms that are linear in it, and so can be averaged between points:
 * - ao;
 * - the open fraction of the hemisphere;
 * - the lean: the mean of open * direction, less what it would be if all directions were equally
 *   open. It is exactly 0 for an open point and for an enclosed one, whatever the directions. */
enum { BAKE_TERM_AO, BAKE_TERM_OPEN, BAKE_TERM_LEAN, BAKE_TERMS = BAKE_TERM_LEAN + 3 };

typedef struct bake_gatherer {
    const bake_scene *scene;
    bake_occlusion_options options;
    bake_directions directions;
    /* The lean weighs each direction by its cosine, as ao does. Set it after creation. */
    bool cosine_lean;
} bake_gatherer;

/* Refuses, for the public bakers, a NULL argument (USAGE) and a mesh that has no triangles to start
 * rays from (UNSUPPORTED). */
bool bake_occlusion_check_arguments(const bake_mesh *mesh, const bake_scene *scene,
                                    const bake_occlusion_options *options, bake_error *err);

/* Checks the options, and the mesh if there is one. Keeps the scene's pointer. */
bool bake_gatherer_create(bake_gatherer *gatherer, const bake_mesh *mesh, const bake_scene *scene,
                          const bake_occlusion_options *options, bake_error *err);
void bake_gatherer_free(bake_gatherer *gatherer);

typedef struct bake_packet_plan {
    /* The lanes in use, from the first. */
    size_t point_count;
    bake_phase phase;
    /* A hint that few triangles lie between the points. */
    bool close;
} bake_packet_plan;

/* Gathers at each point, all tracing one direction at a time. This is the
 * fast way, for points that lie close together. Returns the number of rays. */
uint32_t bake_gather_together(float terms[BAKE_TERMS][BAKE_LANES], const bake_gatherer *gatherer,
                              const bake_points *points, bake_packet_plan plan);

typedef struct bake_alone_plan {
    /* Turns the directions about the normal. */
    uint32_t seed;
    /* What that turn is measured from; or zero, for an axis of the scene. */
    vec3 across;
    /* If not NULL, it gets each bundle as it was traced, with how open it was in `used`. */
    bake_bundle *seen;
} bake_alone_plan;

/* Gathers at one place, sharing all the directions out among the lanes, whose normals must be the
 * same. Returns the number of rays. */
uint32_t bake_gather_alone(float terms[BAKE_TERMS], const bake_gatherer *gatherer,
                           const bake_points *points, bake_alone_plan plan);

bake_occlusion_sample bake_sample_from_terms(const float terms[BAKE_TERMS], vec3 normal);

/* The bent normal, from terms that were gathered with cosine_lean. */
vec3 bake_cosine_bent_normal(const float terms[BAKE_TERMS], vec3 normal);

#endif
