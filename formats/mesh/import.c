#include "formats/mesh/import.h"

#include "core/error.h"
#include "core/maths.h"
#include "formats/io/file.h"
#include "formats/io/label.h"
#include "formats/io/text.h"
#include "formats/mesh/stl.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <stdlib.h>
#include <string.h>

/* assimp opens a file several times, so each is read once and kept. */
typedef struct loaded_file {
    char *path;
    bake_bytes bytes;
    struct loaded_file *next;
} loaded_file;

/* assimp passes `callbacks` back to us. It comes first here and in open_file, so that its address
 * is the whole struct's. */
typedef struct file_system {
    struct aiFileIO callbacks;
    const bake_files *source;
    loaded_file *files;
    bool lacks_memory;
} file_system;

typedef struct open_file {
    struct aiFile callbacks;
    const bake_bytes *bytes;
    size_t offset;
} open_file;

/* Refuses a <p> element that holds anything but integers, as assimp would loop on it for ever. */
static bool check_collada(const char *text, bake_error *err) {
    for (const char *at = strstr(text, "<p>"); at; at = strstr(at, "<p>")) {
        at += strlen("<p>") + strspn(at + strlen("<p>"), "0123456789+- \t\n");
        if (*at != '<') {
            return BAKE_FAIL(
                err, DAMAGED,
                "damaged Collada: a list of indices is cut short, or holds something else");
        }
    }
    return true;
}

/* Rewrites a text file as plain UTF-8, since assimp misreads other encodings and line ends; and
 * refuses an STL that is cut short, which assimp would take for a whole one. */
static bool tidy(bake_bytes *bytes, const char *path, bake_error *err) {
    if (bake_has_extension(path, ".stl")) {
        return bake_stl_tidy(bytes, err);
    }
    if (bake_has_extension(path, ".dae")) {
        return bake_text_tidy(bytes, err) && check_collada((const char *)bytes->data, err);
    }
    return !bake_has_extension(path, ".off") || bake_text_tidy(bytes, err);
}

static void free_file(loaded_file *file) {
    bake_bytes_free(&file->bytes);
    free(file->path);
    free(file);
}

/* Returns the tidied bytes of a file, which `system` keeps; or NULL. */
static const bake_bytes *load(file_system *system, const char *path, bake_error *err) {
    loaded_file **link = &system->files;
    for (; *link; link = &(*link)->next) {
        if (strcmp((*link)->path, path) == 0) {
            return &(*link)->bytes;
        }
    }
    loaded_file *file = bake_alloc(1, sizeof *file, err);
    if (!file) {
        return NULL;
    }
    file->path = bake_copy_text(path, err);
    bool ok = file->path && bake_file_read(&file->bytes, path, system->source, err);
    if (ok && file->bytes.size > 0) {
        ok = tidy(&file->bytes, path, err) || BAKE_FAIL_IN(err, path);
    }
    if (!ok) {
        free_file(file);
        return NULL;
    }
    *link = file;
    return &file->bytes;
}

static size_t on_read(struct aiFile *handle, char *out, size_t size, size_t count) {
    open_file *file = (open_file *)handle;
    const size_t taken = size ? BAKE_MIN(count, (file->bytes->size - file->offset) / size) : 0;
    if (taken) {
        memcpy(out, file->bytes->data + file->offset, taken * size);
        file->offset += taken * size;
    }
    return taken;
}

static size_t on_tell(struct aiFile *handle) {
    return ((const open_file *)handle)->offset;
}

static size_t on_size(struct aiFile *handle) {
    return ((const open_file *)handle)->bytes->size;
}

/* A step backwards arrives as a wrapped-round size_t. */
static enum aiReturn on_seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    open_file *file = (open_file *)handle;
    const size_t base =
        origin == aiOrigin_SET ? 0 : (origin == aiOrigin_CUR ? file->offset : file->bytes->size);
    if (base + offset > file->bytes->size) {
        return aiReturn_FAILURE;
    }
    file->offset = base + offset;
    return aiReturn_SUCCESS;
}

/* A side file that is missing is for assimp to judge: it knows which ones it needs. */
static struct aiFile *on_open(struct aiFileIO *callbacks, const char *path, const char *mode) {
    file_system *system = (file_system *)callbacks;
    bake_error cause = {{0}};
    const bake_bytes *bytes = mode[0] == 'r' ? load(system, path, &cause) : NULL;
    open_file *file = bytes ? bake_alloc(1, sizeof *file, &cause) : NULL;
    system->lacks_memory |= bake_lacks_memory(&cause);
    if (file) {
        *file = (open_file){.callbacks = {.ReadProc = on_read,
                                          .TellProc = on_tell,
                                          .FileSizeProc = on_size,
                                          .SeekProc = on_seek},
                            .bytes = bytes};
    }
    return (struct aiFile *)file;
}

static void on_close(struct aiFileIO *callbacks, struct aiFile *handle) {
    (void)callbacks;
    free(handle);
}

/* assimp gives only words for a failure. A file is taken as damaged if assimp reads its extension
 * and does not call its version or one of its features unsupported. */
static bake_cause cause_of(const bake_assimp *assimp, const char *complaint, const char *path) {
    if (strstr(complaint, "bad_alloc")) {
        return BAKE_ERROR_NO_MEMORY;
    }
    const char *extension = strrchr(path, '.');
    const bool is_known = extension && assimp->aiIsExtensionSupported(extension);
    return is_known && !strstr(complaint, "upported") ? BAKE_ERROR_DAMAGED : BAKE_ERROR_UNSUPPORTED;
}

static const struct aiScene *run_assimp(const bake_assimp *assimp, file_system *system,
                                        const char *path, bool triangulate, bake_error *err) {
    struct aiPropertyStore *properties = assimp->aiCreatePropertyStore();
    /* Else a file with only nodes comes back with a made-up mesh that shows them. */
    assimp->aiSetImportPropertyInteger(properties, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    const struct aiScene *scene = assimp->aiImportFileExWithProperties(
        path, aiProcess_ValidateDataStructure | (triangulate ? aiProcess_Triangulate : 0),
        &system->callbacks, properties);
    assimp->aiReleasePropertyStore(properties);
    if (system->lacks_memory) {
        assimp->aiReleaseImport(scene);
        bake_error_set(err, BAKE_ERROR_NO_MEMORY, "%s: out of memory", path);
        return NULL;
    }
    if (!scene) {
        const char *words = assimp->aiGetErrorString();
        const bake_label complaint = bake_label_from(words, strcspn(words, "\n"));
        bake_error_set(err, cause_of(assimp, complaint.text, path),
                       "%s: cannot read it as a mesh: %s", path, complaint.text);
    }
    return scene;
}

/* Reads the main file first, so that a fault in it is reported in our words and with its cause. */
static bool prepare(bake_assimp *assimp, file_system *system, const char *path, bake_error *err) {
    const bake_bytes *bytes = load(system, path, err);
    if (!bytes) {
        return false;
    }
    if (bytes->size == 0) {
        return BAKE_FAIL(err, DAMAGED, "%s: the file is empty", path);
    }
    return bake_assimp_load(assimp, err) || BAKE_FAIL_IN(err, path);
}

const struct aiScene *bake_import(bake_assimp *assimp, bake_bytes *opened_files, const char *path,
                                  const bake_files *files, bool triangulate, bake_error *err) {
    file_system system = {.callbacks = {.OpenProc = on_open, .CloseProc = on_close},
                          .source = files};
    const struct aiScene *scene = prepare(assimp, &system, path, err)
                                      ? run_assimp(assimp, &system, path, triangulate, err)
                                      : NULL;
    while (system.files) {
        loaded_file *file = system.files;
        system.files = file->next;
        bake_bytes_add(opened_files, file->path, strlen(file->path) + 1);
        free_file(file);
    }
    return scene;
}
