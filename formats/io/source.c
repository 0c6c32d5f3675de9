/* Pieces are read with pread, not mapped: a mapped file that shrinks ends the process, and its
 * pages count as the process's memory. */
#include "formats/io/source.h"

#include "core/error.h"
#include "core/maths.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

bool bake_source_open(bake_source *source, const char *path, const bake_files *files,
                      bake_error *err) {
    *source = (bake_source){0};
    if (files && files->read) {
        const void *data = NULL;
        const int number = files->read(files->user, path, &data, &source->size);
        source->data = data ? data : "";
        return number == 0 || bake_fail_errno(err, path, number);
    }
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0) {
        source->size = (size_t)status.st_size;
        source->descriptor = open(path, O_RDONLY | O_CLOEXEC);
        return source->descriptor >= 0 || bake_fail_errno(err, path, errno);
    }
    const bool ok = bake_file_read(&source->owned, path, files, err);
    source->data = source->owned.data;
    source->size = source->owned.size;
    return ok;
}

bool bake_source_read(bake_bytes *bytes, const bake_source *source, size_t offset, size_t size,
                      bake_error *err) {
    const size_t start = BAKE_MIN(offset, source->size);
    const size_t count = BAKE_MIN(size, source->size - start);
    bake_bytes_cut(bytes, 0);
    uint8_t *room = bake_bytes_extend(bytes, count);
    if (!room) {
        return BAKE_FAIL_MEMORY(err);
    }
    if (source->data) {
        memcpy(room, source->data + start, count);
        return true;
    }
    for (size_t done = 0; done < count;) {
        const ssize_t got =
            pread(source->descriptor, room + done, count - done, (off_t)(start + done));
        if (got == 0) {
            return BAKE_FAIL(err, DAMAGED, "it was cut short while it was being read");
        }
        if (got < 0 && errno != EINTR) {
            return BAKE_FAIL(err, CANNOT_OPEN, "%s", strerror(errno));
        }
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

void bake_source_close(bake_source *source) {
    if (!source->data) {
        close(source->descriptor);
    }
    bake_bytes_free(&source->owned);
}
