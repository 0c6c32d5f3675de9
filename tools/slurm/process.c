#include "tools/slurm/process.h"

#include "core/error.h"

#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Returns 0, or an errno. */
static int spawn(pid_t *child, char *const *argv, const int ends[2]) {
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause) {
        return cause;
    }
    cause = posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    cause = cause ? cause : posix_spawnp(child, argv[0], &actions, NULL, argv, environ);
    (void)posix_spawn_file_actions_destroy(&actions);
    return cause;
}

bool slurm_run(bake_bytes *output, const bake_bytes *words, bake_error *err) {
    const char *name = (const char *)words->data;
    int ends[2];
    if (pipe(ends) != 0) {
        return BAKE_FAIL(err, CANNOT_OPEN, "%s: %s", name, strerror(errno));
    }
    char **argv = bake_alloc(words->size + 1, sizeof *argv, err);
    for (size_t at = 0, i = 0; argv && at < words->size; at += strlen(argv[i++]) + 1) {
        argv[i] = (char *)words->data + at;
    }
    pid_t child = 0;
    const int cause = argv && argv[0] ? spawn(&child, argv, ends) : ENOMEM;
    free((void *)argv);
    close(ends[1]);
    char piece[256];
    for (ssize_t size = 0; (size = read(ends[0], piece, sizeof piece)) > 0;) {
        bake_bytes_add(output, piece, (size_t)size);
    }
    close(ends[0]);
    int status = 0;
    return (!cause || BAKE_FAIL(err, CANNOT_OPEN, "cannot run %s: %s", name, strerror(cause))) &&
           ((waitpid(child, &status, 0) == child && status == 0) ||
            BAKE_FAIL(err, CANNOT_OPEN, "%s failed", name));
}

void slurm_quote(bake_bytes *command, const char *before, const char *text) {
    bake_bytes_print(command, "%s'", before);
    for (const char *at = text; *at; at++) {
        bake_bytes_add(command, *at == '\'' ? "'\\''" : at, *at == '\'' ? 4 : 1);
    }
    bake_bytes_add_u8(command, '\'');
}

void slurm_quote_sibling(bake_bytes *command, const char *tool) {
    char path[PATH_MAX] = "";
    char *slash = readlink("/proc/self/exe", path, sizeof path - 1) > 0 ? strrchr(path, '/') : NULL;
    *(slash ? slash + 1 : path) = '\0';
    slurm_quote(command, "", path);
    bake_bytes_print(command, "%s", tool);
}
