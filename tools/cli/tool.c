#include "tools/cli/tool.h"

#include "core/maths.h"
#include "core/parallel.h"
#include "formats/io/file.h"
#include "formats/io/json.h"
#include "tools/cli/cores.h"
#include "tools/cli/depfile.h"
#include "tools/cli/memory.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_THREADS = 1024 };

static bool is_named(const cli_output *output, const char *path) {
    return path && strcmp(output->path, path) == 0;
}

static bool refuse_both(cli_tool *tool, const char *path) {
    return BAKE_FAIL(&tool->err, CANNOT_OPEN,
                     "%s: is both an input and an output; name another output", path);
}

bool cli_add_output(cli_tool *tool, const char *path) {
    if (!path) {
        return true;
    }
    for (size_t i = 0; i < tool->output_count; i++) {
        if (is_named(&tool->outputs[i], path) ||
            bake_same_file(path, tool->outputs[i].path, tool->files)) {
            return CLI_MISUSE(tool, "%s: named for two outputs", path);
        }
    }
    BAKE_EACH_TEXT(input, &tool->inputs) {
        if (bake_same_file(path, input, tool->files)) {
            return refuse_both(tool, path);
        }
    }
    cli_output *outputs = realloc(tool->outputs, (tool->output_count + 1) * sizeof *outputs);
    if (!outputs) {
        return BAKE_FAIL_MEMORY(&tool->err);
    }
    char *copy = bake_copy_text(path, &tool->err);
    tool->outputs = outputs;
    outputs[tool->output_count] = (cli_output){copy};
    tool->output_count += copy != NULL;
    return copy && bake_file_check_writable(path, tool->files, &tool->err);
}

bake_bytes *cli_output_bytes(cli_tool *tool, const char *path) {
    size_t i = 0;
    while (!is_named(&tool->outputs[i], path)) {
        i++;
        assert(i < tool->output_count);
    }
    return &tool->outputs[i].bytes;
}

bool cli_add_input(cli_tool *tool, const char *path) {
    for (size_t i = 0; i < tool->output_count; i++) {
        if (bake_same_file(path, tool->outputs[i].path, tool->files)) {
            return refuse_both(tool, path);
        }
    }
    BAKE_EACH_TEXT(known, &tool->inputs) {
        if (strcmp(known, path) == 0) {
            return true;
        }
    }
    bake_bytes_add(&tool->inputs, path, strlen(path) + 1);
    return bake_bytes_check(&tool->inputs, &tool->err);
}

bool cli_add_inputs(cli_tool *tool, const bake_bytes *paths) {
    BAKE_EACH_TEXT(path, paths) {
        if (!cli_add_input(tool, path)) {
            return false;
        }
    }
    return true;
}

void cli_enter(cli_tool *tool, cli_phase phase) {
    const double now = cli_seconds();
    tool->seconds[tool->phase] += now - tool->phase_start_seconds;
    tool->phase = phase;
    tool->phase_start_seconds = now;
    cli_progress_clear(&tool->progress);
}

bool cli_json_print(json_t *value, bake_error *err) {
    bake_bytes text = {0};
    bake_json_write(&text, value);
    json_decref(value);
    const bool ok = bake_bytes_check(&text, err);
    if (ok) {
        (void)fwrite(text.data, 1, text.size, stdout);
    }
    bake_bytes_free(&text);
    return ok;
}

void cli_count(cli_tool *tool, const char *name, uint64_t count) {
    json_object_set_new(tool->counts, name, json_integer((json_int_t)count));
    if (tool->verbose) {
        cli_progress_clear(&tool->progress);
        (void)fprintf(stderr, "%s: %s: %" PRIu64 "\n", tool->name, name, count);
    }
}

void cli_measure(cli_tool *tool, const char *name, double value) {
    json_object_set_new(tool->measures, name, bake_json_real(value));
    if (tool->verbose) {
        (void)fprintf(stderr, "%s: %s: %.3g\n", tool->name, name, value);
    }
}

void cli_print_error(const cli_tool *tool, const char *text) {
    char line[sizeof(bake_error) + 64];
    (void)snprintf(line, sizeof line, "%s: %s", tool->name, text);
    for (char *at = line; *at; at++) {
        *at = (char)((unsigned char)*at < ' ' && *at != '\n' ? '?' : *at);
    }
    (void)fprintf(stderr, "%s\n", line);
}

void cli_warn(cli_tool *tool, const char *path, const char *format, ...) {
    bake_error line;
    va_list args;
    va_start(args, format);
    (void)vsnprintf(line.message, sizeof line.message, format, args);
    va_end(args);
    if (!tool->quiet) {
        cli_progress_clear(&tool->progress);
        bake_error warning;
        bake_error_set(&warning, BAKE_ERROR_UNSUPPORTED, "%s: warning: %s", path, line.message);
        cli_print_error(tool, warning.message);
    }
    (void)BAKE_FAIL_IN(&line, path);
    json_array_append_new(tool->warnings, bake_json_text(line.message));
}

static bool fill_depfile(cli_tool *tool) {
    bake_bytes targets = {0};
    for (size_t i = 0; i < tool->output_count; i++) {
        const char *path = tool->outputs[i].path;
        if (!is_named(&tool->outputs[i], tool->depfile) &&
            !is_named(&tool->outputs[i], tool->report)) {
            bake_bytes_add(&targets, path, strlen(path) + 1);
        }
    }
    if (targets.size == 0) {
        const char *path = tool->report ? tool->report : tool->depfile;
        bake_bytes_add(&targets, path, strlen(path) + 1);
    }
    const bool ok =
        bake_bytes_check(&targets, &tool->err) &&
        cli_depfile(cli_output_bytes(tool, tool->depfile), &targets, &tool->inputs, &tool->err);
    bake_bytes_free(&targets);
    return ok;
}

static void fill_report(cli_tool *tool) {
    cli_enter(tool, CLI_WRITE);
    const double *s = tool->seconds;
    json_t *inputs = json_array();
    for (size_t i = 0; i < tool->operands.count; i++) {
        json_array_append_new(inputs, bake_json_text(tool->operands.items[i]));
    }
    json_t *report = json_pack(
        "{ss ss si so so sO sO sO s{sf sf sf sf}}", "tool", tool->name, "version", BAKE_VERSION,
        "threads", (int)bake_thread_count(&tool->run), "inputs", inputs, "parameters",
        cli_options_json(tool->options), "counts", tool->counts, "measures", tool->measures,
        "warnings", tool->warnings, "seconds", "read", s[CLI_READ], "compute", s[CLI_COMPUTE],
        "write", s[CLI_WRITE], "total", s[CLI_READ] + s[CLI_COMPUTE] + s[CLI_WRITE]);
    bake_json_write(cli_output_bytes(tool, tool->report), report);
    json_decref(report);
}

static volatile sig_atomic_t held_signal;

static void hold(int number) {
    held_signal = number;
}

/* While temporary files exist, a signal that would end the program waits until they are gone. It
 * still interrupts a wait for a pipe. */
static void set_signals(void (*handler)(int)) {
    const int numbers[] = {SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM};
    for (size_t i = 0; i < BAKE_COUNT_OF(numbers); i++) {
        struct sigaction before;
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            (void)sigaction(numbers[i], &(struct sigaction){.sa_handler = handler}, NULL);
        }
    }
}

/* No output takes its place until all are written. */
static bool save_outputs(cli_tool *tool) {
    cli_enter(tool, CLI_WRITE);
    bool ok = !tool->depfile || fill_depfile(tool);
    set_signals(hold);
    cli_defer_exhaustion();
    /* Backwards, so that the report comes last and can say how long the rest took. */
    for (size_t i = tool->output_count; ok && !held_signal && i-- > 0;) {
        cli_output *output = &tool->outputs[i];
        if (is_named(output, tool->report)) {
            fill_report(tool);
        }
        ok =
            (bake_bytes_check(&output->bytes, &tool->err) ||
             BAKE_FAIL_IN(&tool->err, output->path)) &&
            bake_file_stage(&output->staged, output->path, &output->bytes, tool->files, &tool->err);
    }
    ok = ok && (!held_signal || BAKE_FAIL(&tool->err, UNSUPPORTED, "interrupted")) &&
         (!cli_is_exhausted() || BAKE_FAIL_MEMORY(&tool->err));
    for (size_t i = 0; i < tool->output_count; i++) {
        ok = ok && bake_file_commit(&tool->outputs[i].staged, &tool->err);
        bake_file_release(&tool->outputs[i].staged);
    }
    set_signals(SIG_DFL);
    if (held_signal) {
        (void)raise(held_signal);
    }
    return ok;
}

static bool run(cli_tool *tool, bool (*work)(cli_tool *, void *), void *context) {
    if (!tool->quiet && isatty(STDERR_FILENO)) {
        tool->progress.name = tool->name;
        tool->run.progress = cli_progress_draw;
        tool->run.user = &tool->progress;
    }
    /* A file-size limit is then an error like a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
    const char *lock = getenv("BAKE_CORES_LOCK");
    const bool has_cores = !lock || !*lock || cli_take_cores(&tool->run, lock, &tool->err);
    tool->phase_start_seconds = cli_seconds();
    const bool ok = has_cores && cli_add_output(tool, tool->report) &&
                    cli_add_output(tool, tool->depfile) && work(tool, context) &&
                    save_outputs(tool);
    cli_enter(tool, CLI_WRITE);
    if (ok && tool->verbose) {
        (void)fprintf(stderr, "%s: seconds: read %.3f, compute %.3f, write %.3f\n", tool->name,
                      tool->seconds[CLI_READ], tool->seconds[CLI_COMPUTE],
                      tool->seconds[CLI_WRITE]);
    }
    return ok;
}

static void join_options(cli_option all[CLI_MAX_OPTIONS + 1], cli_tool *tool) {
    const cli_option common[] = {
        {"depfile", "FILE", "write make dependencies", .text = &tool->depfile},
        {"report", "FILE", "write parameters, counts and times as JSON", .text = &tool->report},
        {"threads", "N", "default: one for each core", 'j', .count = &tool->run.thread_count,
         .least = 1, .most = MAX_THREADS},
        {"quiet", NULL, "print nothing but errors", 'q', .flag = &tool->quiet},
        {"verbose", NULL, "print counts and times", 'v', .flag = &tool->verbose},
        {"help", NULL, "print this", 'h', .flag = &tool->wants_help},
        {"version", NULL, "print the version", 'V', .flag = &tool->wants_version},
        {0},
    };
    size_t count = 0;
    for (; tool->options[count].name; count++) {
        assert(count + BAKE_COUNT_OF(common) <= CLI_MAX_OPTIONS);
        all[count] = tool->options[count];
    }
    memcpy(all + count, common, sizeof common);
}

static void release(cli_tool *tool) {
    for (size_t i = 0; i < tool->output_count; i++) {
        free(tool->outputs[i].path);
        bake_bytes_free(&tool->outputs[i].bytes);
    }
    free(tool->outputs);
    bake_bytes_free(&tool->inputs);
    json_decref(tool->counts);
    json_decref(tool->measures);
    json_decref(tool->warnings);
    cli_options_free(tool->options);
    free((void *)tool->operands.items);
}

int cli_main(cli_tool *tool, int argc, char **argv, bool (*work)(cli_tool *, void *),
             void *context) {
    cli_option options[CLI_MAX_OPTIONS + 1];
    join_options(options, tool);
    cli_watch_memory(tool->name, tool->failure_status ? tool->failure_status : CLI_EXIT_FAILED);
    tool->counts = json_object();
    tool->measures = json_object();
    tool->warnings = json_array();
    bool ok = cli_parse(&tool->operands, options, argc, argv, &tool->err);
    tool->misused = !ok && !bake_lacks_memory(&tool->err);
    if (ok && tool->wants_help) {
        printf("Usage: %s %s\n\n", tool->name, tool->synopsis);
        cli_print_options(options);
        printf("\nExample: %s %s\n", tool->name, tool->example);
    } else if (ok && tool->wants_version) {
        printf("%s %s\n", tool->name, BAKE_VERSION);
    } else if (ok) {
        ok = run(tool, work, context);
    }
    ok = ok && ((fflush(stdout) == 0 && !ferror(stdout)) ||
                BAKE_FAIL(&tool->err, CANNOT_OPEN, "standard output: %s", strerror(errno)));
    if (!ok && tool->err.message[0]) {
        cli_print_error(tool, tool->err.message);
    }
    if (tool->misused) {
        (void)fprintf(stderr, "Try '%s --help'.\n", tool->name);
    }
    release(tool);
    const int failure = tool->failure_status ? tool->failure_status : CLI_EXIT_FAILED;
    return ok ? EXIT_SUCCESS : (tool->misused ? CLI_EXIT_USAGE : failure);
}
