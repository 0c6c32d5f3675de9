#include "formats/io/file.h"

#include "core/error.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

bool bake_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

bool bake_fail_errno(bake_error *err, const char *path, int number) {
    return number == ENOMEM ? BAKE_FAIL(err, NO_MEMORY, "%s: out of memory", path)
                            : BAKE_FAIL(err, CANNOT_OPEN, "%s: %s", path, strerror(number));
}

static bool reads_disk(const bake_files *files) {
    return !files || !files->read;
}

static bool writes_disk(const bake_files *files) {
    return !files || !files->write;
}

static bool read_callers(bake_bytes *bytes, const char *path, const bake_files *files,
                         bake_error *err) {
    const void *data = NULL;
    size_t size = 0;
    const int number = files->read(files->user, path, &data, &size);
    if (number) {
        return bake_fail_errno(err, path, number);
    }
    bake_bytes_add(bytes, data, size);
    return bake_bytes_check(bytes, err) || BAKE_FAIL_IN(err, path);
}

bool bake_file_exists(const char *path, const bake_files *files) {
    return reads_disk(files)
               ? access(path, R_OK) == 0
               : files->read(files->user, path, &(const void *){NULL}, &(size_t){0}) == 0;
}

bool bake_file_is_special(const char *path, const bake_files *files) {
    struct stat status;
    return reads_disk(files) && stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

static bool read_all(bake_bytes *bytes, int descriptor, const char *path, bake_error *err) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return bake_fail_errno(err, path, errno);
    }
    if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)) {
        return BAKE_FAIL(err, CANNOT_OPEN, "%s: a device, not a file", path);
    }
    for (size_t wanted = (size_t)status.st_size + 4096;; wanted = 4096) {
        const size_t before = bytes->size;
        uint8_t *room = bake_bytes_extend(bytes, wanted);
        if (!room) {
            return BAKE_FAIL(err, NO_MEMORY, "%s: out of memory", path);
        }
        const ssize_t got = read(descriptor, room, wanted);
        if (got < 0 && errno != EINTR) {
            return bake_fail_errno(err, path, errno);
        }
        bake_bytes_cut(bytes, before + (got > 0 ? (size_t)got : 0));
        if (got == 0) {
            return true;
        }
    }
}

bool bake_file_read(bake_bytes *bytes, const char *path, const bake_files *files, bake_error *err) {
    *bytes = (bake_bytes){0};
    if (!reads_disk(files)) {
        return read_callers(bytes, path, files, err);
    }
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return bake_fail_errno(err, path, errno);
    }
    const bool ok = read_all(bytes, descriptor, path, err);
    close(descriptor);
    if (!ok) {
        bake_bytes_free(bytes);
    }
    return ok;
}

void bake_side_path(bake_bytes *path, const char *file, const char *name) {
    const char *slash = strrchr(file, '/');
    bake_bytes_add(path, file, slash && *name != '/' ? (size_t)(slash - file) + 1 : 0);
    for (const char *at = name; at == name || at[-1]; at++) {
        bake_bytes_add_u8(path, *at == '\\' ? '/' : (uint8_t)*at);
    }
    if (path->failed) {
        bake_bytes_cut(path, 0);
    }
}

bool bake_side_file_read(bake_bytes *bytes, const char *file, const char *name,
                         const bake_files *files, bake_bytes *opened, bake_error *err) {
    bake_bytes joined = {0};
    bake_side_path(&joined, file, name);
    const char *path = (const char *)joined.data;
    *bytes = (bake_bytes){0};
    const bool ok = bake_bytes_check(&joined, err) &&
                    (!bake_file_is_special(path, files) ||
                     BAKE_FAIL(err, CANNOT_OPEN, "%s: not a plain file", path)) &&
                    bake_file_read(bytes, path, files, err);
    if (ok && opened) {
        bake_bytes_add(opened, path, joined.size);
    }
    bake_bytes_free(&joined);
    return ok;
}

bool bake_file_starts_with(const char *path, const char *magic, const bake_files *files) {
    if (!reads_disk(files)) {
        const void *data = NULL;
        size_t size = 0;
        return files->read(files->user, path, &data, &size) == 0 && size >= strlen(magic) &&
               memcmp(data, magic, strlen(magic)) == 0;
    }
    struct stat status;
    char start[16];
    const int descriptor =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0) {
        return false;
    }
    const ssize_t size = read(descriptor, start, sizeof start);
    close(descriptor);
    return size >= (ssize_t)strlen(magic) && memcmp(start, magic, strlen(magic)) == 0;
}

/* Gives the folder with its closing slash, and returns the name within it. */
static const char *split_path(char folder[PATH_MAX], const char *path) {
    const char *slash = strrchr(path, '/');
    (void)snprintf(folder, PATH_MAX, "%.*s/", slash ? (int)(slash - path) : 1, slash ? path : ".");
    return slash ? slash + 1 : path;
}

static bool same_inode(const char *a, const char *b, mode_t type) {
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && (first.st_mode & S_IFMT) == type &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool bake_same_folder(const char *a, const char *b, const bake_files *files) {
    char folders[2][PATH_MAX];
    (void)split_path(folders[0], a);
    (void)split_path(folders[1], b);
    return writes_disk(files) ? same_inode(folders[0], folders[1], S_IFDIR)
                              : strcmp(folders[0], folders[1]) == 0;
}

bool bake_same_file(const char *a, const char *b, const bake_files *files) {
    if (!writes_disk(files)) {
        return strcmp(a, b) == 0;
    }
    if (access(a, F_OK) == 0) {
        return same_inode(a, b, S_IFREG);
    }
    char folder[PATH_MAX];
    return strcmp(split_path(folder, a), split_path(folder, b)) == 0 &&
           bake_same_folder(a, b, NULL);
}

bool bake_file_check_writable(const char *path, const bake_files *files, bake_error *err) {
    if (!writes_disk(files)) {
        return true;
    }
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return !S_ISDIR(status.st_mode) || BAKE_FAIL(err, CANNOT_OPEN, "%s: is a folder", path);
    }
    char folder[PATH_MAX];
    if (!*split_path(folder, path)) {
        return BAKE_FAIL(err, CANNOT_OPEN, "'%s' is not a file name", path);
    }
    return access(folder, W_OK | X_OK) == 0 ||
           BAKE_FAIL(err, CANNOT_OPEN, "%s: cannot write in %s: %s", path, folder, strerror(errno));
}

static bool write_and_close(int descriptor, const bake_bytes *bytes) {
    size_t done = 0;
    while (done < bytes->size) {
        const ssize_t count = write(descriptor, bytes->data + done, bytes->size - done);
        if (count < 0 && errno != EINTR) {
            break;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return close(descriptor) == 0 && done == bytes->size;
}

/* Unlike mkstemp, this honours the umask. */
static int open_temporary(bake_staged_file *file) {
    char folder[PATH_MAX];
    split_path(folder, file->destination);
    for (unsigned attempt = 0;; attempt++) {
        bake_bytes name = {0};
        bake_bytes_print(&name, "%s.bake-%ld-%u.tmp", folder, (long)getpid(), attempt);
        if (name.failed) {
            errno = ENOMEM;
            return -1;
        }
        const int descriptor =
            open((const char *)name.data, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) {
            file->temporary = (char *)name.data;
            return descriptor;
        }
        const int cause = errno;
        bake_bytes_free(&name);
        errno = cause;
        if (cause != EEXIST) {
            return -1;
        }
    }
}

bool bake_file_stage(bake_staged_file *file, const char *path, const bake_bytes *bytes,
                     const bake_files *files, bake_error *err) {
    *file = (bake_staged_file){0};
    if (!writes_disk(files)) {
        *file = (bake_staged_file){.files = files, .path = path, .bytes = bytes};
        return true;
    }
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    int descriptor = -1;
    if (exists && !S_ISREG(status.st_mode)) {
        descriptor = open(path, O_WRONLY | O_CLOEXEC);
    } else {
        /* A symbolic link stays one: the file that it points to is replaced. */
        file->destination = exists ? realpath(path, NULL) : strdup(path);
        descriptor = file->destination ? open_temporary(file) : -1;
        if (descriptor >= 0 && exists) {
            (void)fchmod(descriptor, status.st_mode & 0777);
        }
    }
    return (descriptor >= 0 && write_and_close(descriptor, bytes)) ||
           bake_fail_errno(err, path, errno);
}

bool bake_file_commit(bake_staged_file *file, bake_error *err) {
    if (file->files) {
        const int number =
            file->files->write(file->files->user, file->path, file->bytes->data, file->bytes->size);
        return number == 0 || bake_fail_errno(err, file->path, number);
    }
    if (file->temporary && rename(file->temporary, file->destination) != 0) {
        return bake_fail_errno(err, file->destination, errno);
    }
    free(file->temporary);
    file->temporary = NULL;
    return true;
}

void bake_file_release(bake_staged_file *file) {
    if (file->temporary) {
        unlink(file->temporary);
    }
    free(file->temporary);
    free(file->destination);
    *file = (bake_staged_file){0};
}

bool bake_file_write(const char *path, const bake_bytes *bytes, const bake_files *files,
                     bake_error *err) {
    bake_staged_file file = {0};
    const bool ok = (bake_bytes_check(bytes, err) || BAKE_FAIL_IN(err, path)) &&
                    bake_file_check_writable(path, files, err) &&
                    bake_file_stage(&file, path, bytes, files, err) && bake_file_commit(&file, err);
    bake_file_release(&file);
    return ok;
}
