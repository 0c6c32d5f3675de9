#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include "formats/io/headroom.h"

#include "core/error.h"

#include <sys/mman.h>
#include <unistd.h>

/* On any thread but the first, glibc's malloc may reserve a heap of this size for the smallest
 * request, which leaves that much less for the large ones. */
enum { THREAD_HEAP_BYTES = 64 << 20 };

bool bake_check_headroom(double size, bake_error *err) {
    if (gettid() != getpid()) {
        size += THREAD_HEAP_BYTES;
    }
    if (size > (double)(SIZE_MAX / 2)) {
        return BAKE_FAIL_MEMORY(err);
    }
    /* A private, writable mapping counts against the limits that malloc's own do. */
    void *room =
        mmap(NULL, (size_t)size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) {
        return BAKE_FAIL_MEMORY(err);
    }
    (void)munmap(room, (size_t)size);
    return true;
}
