/* Reading and writing meshes and images by path, on disk or through the caller's own functions. */
#ifndef BAKE_FILES_H
#define BAKE_FILES_H

#include <bake/image.h>
#include <bake/mesh.h>

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The caller's own file functions, for files that live in an archive, a database or memory. Every
 * function that takes a pointer to this struct also takes NULL, which means the disk.
 *
 * Both functions are called on the caller's thread. They return 0, or an errno value such as
 * ENOENT. A path's extension picks the format of what is written. The path of a side file, such as
 * a .mtl or a texture, is the folder of the file that names it followed by that name. */
typedef struct bake_files {
    /* Points *bytes at the whole file and sets *size. The bytes need last only until the next call
     * of either function. A file may be asked for more than once. NULL reads from the disk. */
    int (*read)(void *user, const char *path, const void **bytes, size_t *size);
    /* Stores a whole file. The bytes last only for the call. NULL writes to the disk. */
    int (*write)(void *user, const char *path, const void *bytes, size_t size);
    void *user;
    uint64_t reserved[8];
} bake_files;

/* Fills `files` with functions that keep files in memory, starting with none. With them a job runs
 * from memory to memory. Call files->write and files->read yourself to put bytes in and to take
 * them out. Only one thread may use them at a time. Fails only for lack of memory. */
bool bake_memory_files_create(bake_files *files, bake_error *err);

/* Frees what bake_memory_files_create made, with every file in it, and zeroes the struct. */
void bake_memory_files_free(bake_files *files);

#ifdef __cplusplus
}
#endif

#endif
