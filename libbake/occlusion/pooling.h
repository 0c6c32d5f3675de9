/* Sharing rays between neighbouring vertices. On a dense mesh the light changes little from one
 * vertex to the next, and their rays are turned at random, so the mean over a vertex and its ring
 * has about a seventh of the variance. On a coarse mesh or at a shadow's edge that mean would blur.
 *
 * So each vertex moves towards the mean only as far as noise explains the differences around it
 * (Lee 1980, Digital Image Enhancement and Noise Filtering by Use of Local Statistics), and not at
 * all where they are three times the noise or more. The ring follows the mesh's own edges, so
 * nothing crosses a hard edge or a thin wall. */
#ifndef BAKE_OCCLUSION_POOLING_H
#define BAKE_OCCLUSION_POOLING_H

#include "core/weld.h"

#include <bake/occlusion.h>

/* Pools the samples of the welded vertices in place. `around` lists the corners at each of them,
 * and the options are those that the samples were traced with. Fails only for lack of memory. */
bool bake_pool_vertices(bake_occlusion_sample *samples, const bake_mesh *mesh,
                        const uint32_t *welded, const bake_corner_lists *around,
                        const bake_occlusion_options *options, bake_error *err);

#endif
