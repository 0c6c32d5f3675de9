/* The facts about one file. They are gathered as JSON, and the plain text is made from that. */
#ifndef BAKE_INFO_FACTS_H
#define BAKE_INFO_FACTS_H

#include "jobs/job.h"

/* Reads a file of any format, and adds what it holds to the object `facts`. */
bool info_describe(json_t *facts, bake_job *job, const char *path);

/* Prints the facts as the job's answer, in lines for people to read. */
void info_print_facts(bake_job *job, json_t *facts);

#endif
