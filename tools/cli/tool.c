#include "tool.h"

#include "cores.h"
#include "options.h"
#include "progress.h"
#include "signals.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct terminal {
    const char *tool_name;
    bool shows_progress;
    cli_progress progress;
} terminal;

/* A name from a file may hold control characters, which must not reach the terminal. */
static void print_line(const char *tool_name, const char *warned_path, const char *text) {
    char line[2 * sizeof(bake_error)];
    (void)snprintf(line, sizeof line, "%s: %s%s%s", tool_name, warned_path ? warned_path : "",
                   warned_path ? ": warning: " : "", text);
    for (char *at = line; *at; at++) {
        *at = (char)((unsigned char)*at < ' ' && *at != '\n' ? '?' : *at);
    }
    (void)fprintf(stderr, "%s\n", line);
}

static void on_message(void *user, bake_message_kind kind, const char *path, const char *text) {
    terminal *t = user;
    cli_progress_clear(&t->progress);
    if (kind == BAKE_MESSAGE_ANSWER) {
        (void)fputs(text, stdout);
    } else {
        print_line(t->tool_name, path, text);
    }
}

/* At 1 the job is writing temporary files. A signal then cancels it, so that it removes them. */
static bool on_progress(void *user, double fraction) {
    terminal *t = user;
    if (fraction >= 1) {
        cli_progress_clear(&t->progress);
        return !cli_hold_signals();
    }
    if (t->shows_progress) {
        cli_progress_draw(&t->progress, fraction);
    }
    return true;
}

static bool share_cores(bake_job *job, uint32_t wanted, cli_fault *fault) {
    const char *lock = getenv("BAKE_CORES_LOCK");
    if (!lock || !*lock) {
        return true;
    }
    uint32_t taken = 0;
    if (!cli_take_cores(&taken, wanted, lock, fault)) {
        return false;
    }
    char count[16];
    (void)snprintf(count, sizeof count, "%u", taken);
    return bake_job_set(job, "threads", count, &fault->err);
}

static bool run(const cli_tool *tool, bake_job *job, const cli_requests *requests,
                cli_fault *fault) {
    terminal t = {tool->name, !requests->quiet && isatty(STDERR_FILENO), {tool->name}};
    const bake_host host = {on_progress, on_message, &t};
    /* This makes a file-size limit an error, like a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
    const bool ok =
        share_cores(job, requests->thread_count, fault) && bake_job_run(job, &host, &fault->err);
    cli_progress_clear(&t.progress);
    cli_release_signals();
    return ok;
}

/* Does what the command line asks, and gives the exit status if that succeeds. */
static bool obey(int *status, const cli_tool *tool, bake_job *job, const cli_requests *requests,
                 cli_fault *fault) {
    if (requests->help) {
        printf("Usage: %s %s\n\n", tool->name, tool->synopsis);
        cli_print_options(job);
        printf("\nExample: %s %s\n", tool->name, tool->example);
    } else if (requests->version) {
        printf("%s %s\n", tool->name, bake_version());
    } else if (!run(tool, job, requests, fault)) {
        return false;
    } else if (tool->success_status) {
        *status = tool->success_status(job);
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return cli_fail(fault, BAKE_ERROR_CANNOT_OPEN, "standard output: %s", strerror(errno));
    }
    return true;
}

int cli_main(const cli_tool *tool, int argc, char **argv) {
    bake_job *job = NULL;
    cli_requests requests;
    cli_fault fault = {{{0}}};
    int status = EXIT_SUCCESS;
    const bool ok = tool->create_job(&job, &fault.err) &&
                    cli_parse(&requests, job, argc, argv, &fault) &&
                    obey(&status, tool, job, &requests, &fault);
    bake_job_free(job);
    if (ok) {
        return status;
    }
    print_line(tool->name, NULL, fault.err.message);
    if (cli_fault_cause(&fault) == BAKE_ERROR_USAGE) {
        (void)fprintf(stderr, "Try '%s --help'.\n", tool->name);
        return CLI_EXIT_USAGE;
    }
    return tool->failure_status ? tool->failure_status : CLI_EXIT_FAILED;
}
