/* A command line as a job's options and inputs. The job says which options it has; this code adds
 * their short letters, --help and --version, and parses with getopt_long. */
#ifndef BAKE_CLI_OPTIONS_H
#define BAKE_CLI_OPTIONS_H

#include "fault.h"

#include <bake/job.h>

/* What the command line asks of the tool itself. */
typedef struct cli_requests {
    bool help, version, quiet;
    /* It is 0 if --threads was not given. */
    uint32_t thread_count;
} cli_requests;

/* Gives the job the options and the inputs from argv[1] on. The order of argv may change. */
bool cli_parse(cli_requests *requests, bake_job *job, int argc, char **argv, cli_fault *fault);

/* Prints a line for each option that has help, and then the names of the others. */
void cli_print_options(const bake_job *job);

#endif
