/* Meshes that a glTF places more than once. Each placement is shaded differently, so by default
 * each gets a mesh of its own. With --keep-instances they go on sharing one, which holds their
 * mean. */
#ifndef BAKE_AO_INSTANCES_H
#define BAKE_AO_INSTANCES_H

#include "jobs/ao/work.h"

/* Both arrays have an item for each part. */
typedef struct ao_instances {
    /* Which copy of its mesh the part is. It is BAKE_NO_INDEX unless the part is the first selected
     * one that has its primitive. */
    uint32_t *copies;
    /* The next selected part with that primitive, or 0. */
    uint32_t *next;
} ao_instances;

/* Finds the instances. Unless they are to be kept, it first gives each selected node a mesh of its
 * own, with the same accessors. Free both arrays even after a failure. */
bool ao_find_instances(ao_instances *instances, ao_work *work);

/* Gives each vertex of a first part the mean over that part's instances. `samples` has one for each
 * of the model's vertices. */
void ao_mean_of_instances(bake_occlusion_sample *out, const ao_work *work,
                          const ao_instances *instances, uint32_t part,
                          const bake_occlusion_sample *samples);

#endif
