#include "jobs/memory_limit.h"

#include "formats/io/file.h"
#include "formats/io/number.h"

#include <math.h>

#include <sys/resource.h>
#include <unistd.h>

static double resource_limit(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY
               ? (double)limit.rlim_cur
               : HUGE_VAL;
}

/* Reads a control group's limit. A file that is missing, or that says "max", sets none. */
static double limit_in(const char *path) {
    bake_bytes text;
    bake_error missing;
    double bytes = 0;
    const bool is_number = bake_file_read(&text, path, NULL, &missing) &&
                           bake_read_decimal(&bytes, (const char *)text.data);
    bake_bytes_free(&text);
    return is_number ? bytes : HUGE_VAL;
}

double bake_memory_limit(void) {
    const double machine = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(fmin(machine, fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA))),
                fmin(limit_in("/sys/fs/cgroup/memory.max"),
                     limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes")));
}
