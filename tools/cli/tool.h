/* A tool is a job behind a command line. This file's code turns the arguments into the job's
 * options, runs it, prints its messages and its progress, and picks the exit status. Like the tools
 * themselves, it uses only libbake's public headers. */
#ifndef BAKE_CLI_TOOL_H
#define BAKE_CLI_TOOL_H

#include <bake/job.h>

enum { CLI_EXIT_FAILED = 1, CLI_EXIT_USAGE = 2 };

typedef struct cli_tool {
    const char *name;
    /* What --help prints before the options and after them, each following the tool's name. */
    const char *synopsis, *example;
    bool (*create_job)(bake_job **job, bake_error *err);
    /* The exit status when the job fails, if that is not CLI_EXIT_FAILED. */
    int failure_status;
    /* Returns the exit status when the job succeeds. Without this function the status is 0. */
    int (*success_status)(const bake_job *job);
} cli_tool;

/* Does all of a tool's main function, and returns the exit status. */
int cli_main(const cli_tool *tool, int argc, char **argv);

#endif
