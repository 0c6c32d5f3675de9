#include "formats/file.h"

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

#define FAIL_ERRNO(err, path) BAKE_FAIL(err, "%s: %s", path, strerror(errno))

bool bake_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static const bake_held_file *held_files;
static size_t held_count;

void bake_files_hold(const bake_held_file *files, size_t count) {
    held_files = files;
    held_count = count;
}

static const bake_held_file *find_held(const char *path) {
    for (size_t i = 0; i < held_count; i++) {
        if (strcmp(held_files[i].path, path) == 0) {
            return &held_files[i];
        }
    }
    errno = ENOENT;
    return NULL;
}

static bool read_held(bake_bytes *bytes, const char *path, bake_error *err) {
    const bake_held_file *file = find_held(path);
    if (!file) {
        return FAIL_ERRNO(err, path);
    }
    bake_bytes_add(bytes, file->data, file->size);
    return bake_bytes_check(bytes, err) || BAKE_FAIL_IN(err, path);
}

bool bake_file_exists(const char *path) {
    return held_files ? find_held(path) != NULL : access(path, R_OK) == 0;
}

static bool read_all(bake_bytes *bytes, int descriptor, const char *path, bake_error *err) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) {
        return FAIL_ERRNO(err, path);
    }
    if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)) {
        return BAKE_FAIL(err, "%s: a device, not a file", path);
    }
    for (size_t wanted = (size_t)status.st_size + 4096;; wanted = 4096) {
        const size_t before = bytes->size;
        uint8_t *room = bake_bytes_extend(bytes, wanted);
        if (!room) {
            return BAKE_FAIL(err, "%s: out of memory", path);
        }
        const ssize_t got = read(descriptor, room, wanted);
        if (got < 0 && errno != EINTR) {
            return FAIL_ERRNO(err, path);
        }
        bake_bytes_cut(bytes, before + (got > 0 ? (size_t)got : 0));
        if (got == 0) {
            return true;
        }
    }
}

bool bake_file_read(bake_bytes *bytes, const char *path, bake_error *err) {
    *bytes = (bake_bytes){0};
    if (held_files) {
        return read_held(bytes, path, err);
    }
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return FAIL_ERRNO(err, path);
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

bool bake_side_file_read(bake_bytes *bytes, const char *file, const char *name, bake_bytes *opened,
                         bake_error *err) {
    bake_bytes joined = {0};
    bake_side_path(&joined, file, name);
    const char *path = (const char *)joined.data;
    struct stat status;
    *bytes = (bake_bytes){0};
    const bool ok = bake_bytes_check(&joined, err) &&
                    (stat(path, &status) != 0 || S_ISREG(status.st_mode) ||
                     BAKE_FAIL(err, "%s: not a plain file", path)) &&
                    bake_file_read(bytes, path, err);
    if (ok && opened) {
        bake_bytes_add(opened, path, joined.size);
    }
    bake_bytes_free(&joined);
    return ok;
}

bool bake_file_starts_with(const char *path, const char *magic) {
    if (held_files) {
        const bake_held_file *file = find_held(path);
        return file && file->size >= strlen(magic) && memcmp(file->data, magic, strlen(magic)) == 0;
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

bool bake_same_folder(const char *a, const char *b) {
    char folders[2][PATH_MAX];
    (void)split_path(folders[0], a);
    (void)split_path(folders[1], b);
    return same_inode(folders[0], folders[1], S_IFDIR);
}

bool bake_same_file(const char *a, const char *b) {
    if (access(a, F_OK) == 0) {
        return same_inode(a, b, S_IFREG);
    }
    char folder[PATH_MAX];
    return strcmp(split_path(folder, a), split_path(folder, b)) == 0 && bake_same_folder(a, b);
}

bool bake_file_check_writable(const char *path, bake_error *err) {
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return !S_ISDIR(status.st_mode) || BAKE_FAIL(err, "%s: is a folder", path);
    }
    char folder[PATH_MAX];
    if (!*split_path(folder, path)) {
        return BAKE_FAIL(err, "'%s' is not a file name", path);
    }
    return access(folder, W_OK | X_OK) == 0 ||
           BAKE_FAIL(err, "%s: cannot write in %s: %s", path, folder, strerror(errno));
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
                     bake_error *err) {
    *file = (bake_staged_file){0};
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
    return (descriptor >= 0 && write_and_close(descriptor, bytes)) || FAIL_ERRNO(err, path);
}

bool bake_file_commit(bake_staged_file *file, bake_error *err) {
    if (file->temporary && rename(file->temporary, file->destination) != 0) {
        return FAIL_ERRNO(err, file->destination);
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
