/* Files that are kept in memory, behind the same two functions as a caller's own. */
#include "core/error.h"
#include "formats/io/bytes.h"

#include <bake/files.h>

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The list starts with a link that holds no file, so that `user` never changes. */
typedef struct memory_file {
    char *path;
    bake_bytes contents;
    struct memory_file *next;
} memory_file;

static memory_file *find(const memory_file *head, const char *path) {
    memory_file *file = head->next;
    while (file && strcmp(file->path, path) != 0) {
        file = file->next;
    }
    return file;
}

static memory_file *add(memory_file *head, const char *path) {

    memory_file *file = bake_alloc(1, sizeof *file, NULL);
    char *copy = bake_copy_text(path, NULL);
    if (!file || !copy) {
        free(file);
        free(copy);
        return NULL;
    }
    *file = (memory_file){copy, .next = head->next};
    head->next = file;
    return file;
}

static int read_file(void *user, const char *path, const void **bytes, size_t *size) {
    const memory_file *file = find(user, path);
    if (!file) {
        return ENOENT;
    }
    *bytes = file->contents.data;
    *size = file->contents.size;
    return 0;
}

static int write_file(void *user, const char *path, const void *bytes, size_t size) {
    bake_bytes copy = {0};
    bake_bytes_add(&copy, bytes, size);
    memory_file *file = find(user, path);
    if (!copy.failed && !file) {
        file = add(user, path);
    }
    if (copy.failed || !file) {
        bake_bytes_free(&copy);
        return ENOMEM;
    }
    bake_bytes_free(&file->contents);
    file->contents = copy;
    return 0;
}

bool bake_memory_files_create(bake_files *files, bake_error *err) {
    if (!BAKE_GIVEN(files, err)) {
        return false;
    }
    memory_file *head = bake_alloc(1, sizeof *head, err);
    *files = head ? (bake_files){read_file, write_file, head} : (bake_files){0};
    return head != NULL;
}

void bake_memory_files_free(bake_files *files) {
    if (!files) {
        return;
    }
    for (memory_file *file = files->user; file;) {
        memory_file *next = file->next;
        bake_bytes_free(&file->contents);
        free(file->path);
        free(file);
        file = next;
    }
    *files = (bake_files){0};
}
