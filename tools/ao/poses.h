/* A glTF's vertices, baked in its poses. */
#ifndef BAKE_AO_POSES_H
#define BAKE_AO_POSES_H

#include "tools/ao/job.h"

/* Whether it will be baked in more than one. */
bool ao_moves(const ao_job *job);

/* Bakes the marked parts, and gives a value for every vertex of the model, in its mesh's own space.
 * Free them even after a failure. */
bool ao_bake_pose(ao_vertices *out, ao_job *job, const bake_pose *pose, const bool *parts,
                  bool with_visibility);

/* Adds so much of one to the other, member by member. */
void ao_sample_add(bake_occlusion_sample *sum, const bake_occlusion_sample *sample, float share);

#endif
