#include "tools/cli/memory.h"

#include "formats/io/file.h"
#include "formats/io/number.h"

#include <dlfcn.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static double resource_limit(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
               ? (double)limit.rlim_cur
               : HUGE_VAL;
}

static double limit_in(const char *path) {
    bake_bytes text;
    bake_error missing;
    double bytes = 0;
    const bool is_number = bake_file_read(&text, path, NULL, &missing) &&
                           bake_read_decimal(&bytes, (const char *)text.data);
    bake_bytes_free(&text);
    return is_number ? bytes : HUGE_VAL;
}

double cli_memory_limit(void) {
    const double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(fmin(machine, fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA))),
                fmin(limit_in("/sys/fs/cgroup/memory.max"),
                     limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes")));
}

static struct {
    const char *name;
    int status;
    bool is_deferred, is_exhausted;
} watch;

static void end_exhausted(void) {
    (void)fprintf(stderr, "%s: out of memory\n", watch.name);
    _exit(watch.status);
}

static void *allocate_for_json(size_t size) {
    void *memory = malloc(size);
    if (!memory && !watch.is_deferred) {
        end_exhausted();
    }
    watch.is_exhausted |= !memory;
    return memory;
}

void cli_watch_memory(const char *name, int status) {
    watch.name = name;
    watch.status = status;
    json_set_alloc_funcs(allocate_for_json, free);
    /* std::set_new_handler, if a library has brought it. */
    const void *address = dlsym(dlopen(NULL, RTLD_LAZY), "_ZSt15set_new_handlerPFvvE");
    void (*set_new_handler)(void (*)(void)) = NULL;
    memcpy((void *)&set_new_handler, (const void *)&address, sizeof set_new_handler);
    if (set_new_handler) {
        set_new_handler(end_exhausted);
    }
}

void cli_defer_exhaustion(void) {
    watch.is_deferred = true;
}

bool cli_is_exhausted(void) {
    return watch.is_exhausted;
}
