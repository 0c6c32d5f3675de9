/* Baking a glTF's vertices in one pose. The scene is refitted to the pose, and the results are
 * turned back into each mesh's own space, where an engine skins them along with the normals. */
#ifndef BAKE_AO_POSES_H
#define BAKE_AO_POSES_H

#include "jobs/ao/work.h"

/* Returns whether the model will be baked in more than one pose. */
bool ao_moves(const ao_work *work);

/* Bakes the marked parts, and gives a value for every vertex of the model, in its mesh's own space.
 * Free the results even after a failure. */
bool ao_bake_pose(ao_vertices *out, ao_work *work, const bake_pose *pose, const bool *parts,
                  bool with_visibility);

/* Adds `share` times a sample to a sum, member by member. */
void ao_sample_add(bake_occlusion_sample *sum, const bake_occlusion_sample *sample, float share);

#endif
