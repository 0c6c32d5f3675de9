/* Meshes that a glTF places more than once. */
#ifndef BAKE_AO_INSTANCES_H
#define BAKE_AO_INSTANCES_H

#include "tools/ao/job.h"

/* For each part. */
typedef struct ao_instances {
    /* Which copy of its mesh it is; BAKE_NO_INDEX unless it is the first selected part that has its
     * primitive. */
    uint32_t *copies;
    /* The next selected part with that primitive, or 0. */
    uint32_t *next;
} ao_instances;

/* Unless they are to be kept, gives each selected node a mesh of its own, with the same accessors.
 * Free both arrays even after a failure. */
bool ao_find_instances(ao_instances *instances, ao_job *job);

/* For a first part's vertices, the mean over its instances of what the model's vertices have. */
void ao_mean_of_instances(bake_occlusion_sample *out, const ao_job *job,
                          const ao_instances *instances, uint32_t part,
                          const bake_occlusion_sample *samples);

#endif
