#include "cores.h"

#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <string.h>
#include <time.h>

/* These are bytes of the file. Every tool that waits has a read lock on QUEUE, and the first has
 * DOOR. */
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

bool cli_take_cores(uint32_t *taken, uint32_t wanted, const char *path, cli_fault *fault) {
    const uint32_t core_count = (uint32_t)omp_get_max_threads();
    const uint32_t half = (core_count + 1) / 2;
    const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0 || !lock(file, F_SETLKW, F_RDLCK, QUEUE) || !lock(file, F_SETLKW, F_WRLCK, DOOR)) {
        return cli_fail(fault, BAKE_ERROR_CANNOT_OPEN, "%s, which BAKE_CORES_LOCK names: %s", path,
                        strerror(errno));
    }
    *taken = 0;
    /* A tool that had to wait leaves half the cores for the next. Otherwise short jobs would run
     * one after another. */
    for (uint32_t share = wanted ? wanted : core_count;; share = share < half ? share : half) {
        const uint32_t most = others_wait(file) ? 1 : share;
        for (uint32_t core = 0; core < core_count && *taken < most; core++) {
            *taken += lock(file, F_SETLK, F_WRLCK, FIRST_CORE + core);
        }
        if (*taken) {
            return (lock(file, F_SETLK, F_UNLCK, QUEUE) && lock(file, F_SETLK, F_UNLCK, DOOR)) ||
                   cli_fail(fault, BAKE_ERROR_CANNOT_OPEN, "%s: %s", path, strerror(errno));
        }
        (void)nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
    }
}
