/* Reading whole files, and writing them whole or not at all. Errors name the file. Wherever
 * `files` is NULL, or lacks the function that is needed, the file is on disk. */
#ifndef BAKE_FORMATS_FILE_H
#define BAKE_FORMATS_FILE_H

#include "formats/io/bytes.h"

#include <bake/files.h>

/* Returns whether a path ends in the extension, which includes its dot, in either case. */
bool bake_has_extension(const char *path, const char *extension);

/* Reads a whole file or a pipe into a new buffer, to free with bake_bytes_free. */
bool bake_file_read(bake_bytes *bytes, const char *path, const bake_files *files, bake_error *err);

/* Appends the path of a side file, such as a texture, that `file` calls `name`, with its closing
 * zero. A backslash in the name separates folders, as it does on Windows. */
void bake_side_path(bake_bytes *path, const char *file, const char *name);

/* Reads a side file, and adds its path to `opened` unless that is NULL. It must be a plain file,
 * not a device or a pipe. */
bool bake_side_file_read(bake_bytes *bytes, const char *file, const char *name,
                         const bake_files *files, bake_bytes *opened, bake_error *err);

/* Returns whether a file starts with these bytes, of which there are at most 16. It is false for a
 * file that cannot be read, and for a pipe, which reading would use up. */
bool bake_file_starts_with(const char *path, const char *magic, const bake_files *files);

/* Returns whether a file is there and can be read. */
bool bake_file_exists(const char *path, const bake_files *files);

/* Returns whether the path names a folder, a device or a pipe. */
bool bake_file_is_special(const char *path, const bake_files *files);

/* Fails with the path and the meaning of an errno value. */
bool bake_fail_errno(bake_error *err, const char *path, int number);

/* Returns whether two paths name one file, or would once it is written. */
bool bake_same_file(const char *a, const char *b, const bake_files *files);

/* Returns whether two paths lie in one folder. */
bool bake_same_folder(const char *a, const char *b, const bake_files *files);

/* Fails if the path is a folder, or lies in one that cannot be written to. */
bool bake_file_check_writable(const char *path, const bake_files *files, bake_error *err);

/* A file that is written beside its destination, and not yet in its place. */
typedef struct bake_staged_file {
    char *destination;
    /* It is NULL for a device or pipe, which is written at once. */
    char *temporary;
    /* For the caller's own write function, which is called at the commit. They are borrowed. */
    const bake_files *files;
    const char *path;
    const bake_bytes *bytes;
} bake_staged_file;

/* Writes the bytes to a temporary file. The bytes and the path must last until the commit. */
bool bake_file_stage(bake_staged_file *file, const char *path, const bake_bytes *bytes,
                     const bake_files *files, bake_error *err);

/* Puts a staged file in its place, by renaming it or by calling the host's write function. */
bool bake_file_commit(bake_staged_file *file, bake_error *err);

/* Frees a staged file, and removes its temporary file if it was not committed. */
void bake_file_release(bake_staged_file *file);

/* Stages, commits and releases one file. */
bool bake_file_write(const char *path, const bake_bytes *bytes, const bake_files *files,
                     bake_error *err);

#endif
