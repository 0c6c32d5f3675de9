/* The life of a tool: its common options, messages, timing, and outputs that appear together. */
#ifndef BAKE_CLI_TOOL_H
#define BAKE_CLI_TOOL_H

#include "core/error.h"
#include "formats/io/file.h"
#include "tools/cli/options.h"
#include "tools/cli/progress.h"

enum { CLI_EXIT_FAILED = 1, CLI_EXIT_USAGE = 2 };

typedef enum cli_phase { CLI_READ, CLI_COMPUTE, CLI_WRITE, CLI_PHASES } cli_phase;

typedef struct cli_output {
    char *path;
    bake_bytes bytes;
    bake_staged_file staged;
} cli_output;

typedef struct cli_tool {
    /* Set by the tool. */
    const char *name;
    const char *synopsis;
    const char *example;
    const cli_option *options;
    /* Set by the tool if it is not CLI_EXIT_FAILED. */
    int failure_status;

    bake_list operands;
    const bake_files *files;
    bake_run run;
    bake_error err;
    bool quiet;

    bool verbose, wants_help, wants_version, misused;
    const char *depfile;
    const char *report;
    json_t *counts;
    json_t *measures;
    json_t *warnings;
    bake_bytes inputs;
    cli_output *outputs;
    size_t output_count;
    cli_progress progress;
    cli_phase phase;
    double phase_start_seconds;
    double seconds[CLI_PHASES];
} cli_tool;

/* Parses the command line, calls work unless that settles things, then writes the outputs if work
 * succeeded, or prints tool->err, unless it is empty, if not. Returns the exit status. */
int cli_main(cli_tool *tool, int argc, char **argv, bool (*work)(cli_tool *, void *),
             void *context);

/* Fails, and makes the exit status CLI_EXIT_USAGE. */
#define CLI_MISUSE(tool, ...) ((tool)->misused = true, BAKE_FAIL(&(tool)->err, USAGE, __VA_ARGS__))

/* Announces an output, before the work starts; a NULL path is none. Fails if it cannot be written,
 * or is an input. */
bool cli_add_output(cli_tool *tool, const char *path);

/* Where the bytes of an announced output go, until another is announced. */
bake_bytes *cli_output_bytes(cli_tool *tool, const char *path);

/* Records a file that was read. Fails if it is also an output. */
bool cli_add_input(cli_tool *tool, const char *path);

/* The same for several paths, each with its closing zero. */
bool cli_add_inputs(cli_tool *tool, const bake_bytes *paths);

void cli_enter(cli_tool *tool, cli_phase phase);

/* Writes the value to stdout, and releases it. */
bool cli_json_print(json_t *value, bake_error *err);

/* For --report and --verbose. */
void cli_count(cli_tool *tool, const char *name, uint64_t count);
void cli_measure(cli_tool *tool, const char *name, double value);

/* After the tool's name. Control characters, which a name from a file may hold, are left out. */
void cli_print_error(const cli_tool *tool, const char *text);

__attribute__((format(printf, 3, 4))) void cli_warn(cli_tool *tool, const char *path,
                                                    const char *format, ...);

#endif
