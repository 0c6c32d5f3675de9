#include "tools/cli/cores.h"

#include "core/error.h"
#include "core/maths.h"
#include "core/parallel.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <time.h>

/* Bytes of the file. Every tool that waits has a read lock on QUEUE, and the first has DOOR. */
enum { QUEUE, DOOR, FIRST_CORE };

enum { POLL_NANOSECONDS = 500000 };

static bool lock(int file, int command, short type, uint32_t byte) {
    return fcntl(file, command,
                 &(struct flock){
                     .l_type = type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1}) == 0;
}

static bool others_wait(int file) {
    struct flock query = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = QUEUE, .l_len = 1};
    return fcntl(file, F_GETLK, &query) != 0 || query.l_type != F_UNLCK;
}

bool cli_take_cores(bake_run *run, const char *path, bake_error *err) {
    const uint32_t core_count = bake_thread_count(&(bake_run){0});
    const uint32_t most = bake_thread_count(run);
    const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0 || !lock(file, F_SETLKW, F_RDLCK, QUEUE) || !lock(file, F_SETLKW, F_WRLCK, DOOR)) {
        return BAKE_FAIL(err, CANNOT_OPEN, "%s, which BAKE_CORES_LOCK names: %s", path,
                         strerror(errno));
    }
    run->thread_count = 0;
    /* One that had to wait leaves room for the next, or short jobs would run one after another. */
    for (uint32_t share = most;; share = BAKE_MIN(most, (core_count + 1) / 2)) {
        const uint32_t wanted = others_wait(file) ? 1 : share;
        for (uint32_t core = 0; core < core_count && run->thread_count < wanted; core++) {
            run->thread_count += lock(file, F_SETLK, F_WRLCK, FIRST_CORE + core);
        }
        if (run->thread_count) {
            return (lock(file, F_SETLK, F_UNLCK, QUEUE) && lock(file, F_SETLK, F_UNLCK, DOOR)) ||
                   BAKE_FAIL(err, CANNOT_OPEN, "%s: %s", path, strerror(errno));
        }
        (void)nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
    }
}
