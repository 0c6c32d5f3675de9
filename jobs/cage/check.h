/* The "check" option of a cage job: a list of a cage's poles, borders and faulty parts. */
#ifndef BAKE_CAGE_CHECK_H
#define BAKE_CAGE_CHECK_H

#include "formats/mesh/cage_read.h"
#include "jobs/job.h"

/* Prints what is unusual in the cage, by the file's own indices, and counts it for the report. */
bool cage_check(bake_job *job, const bake_cage_input *input);

#endif
