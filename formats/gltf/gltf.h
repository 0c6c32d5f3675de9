/* A glTF 2.0 document as it is, so that it can be added to and written again with nothing lost. */
#ifndef BAKE_FORMATS_GLTF_H
#define BAKE_FORMATS_GLTF_H

#include "formats/io/file.h"
#include "formats/io/json.h"
#include "rig/rig.h"

typedef struct bake_gltf {
    json_t *json;
    /* All its buffers, end to end. The document's views are moved to match. */
    bake_bytes binary;
    /* Where it lies, for its images; may be NULL. */
    char *path;
    /* Where its side files are read from. It is borrowed, and NULL is the disk. */
    const bake_files *files;
} bake_gltf;

/* By its name, or by a GLB's first bytes. */
bool bake_is_gltf_file(const char *path, const bake_files *files);
bool bake_is_gltf_name(const char *path);

/* Whether a file is JSON or a GLB, and that JSON has this text. It is not parsed. */
bool bake_gltf_mentions(const bake_bytes *file, const char *text);

/* Adds each side file's path to `opened`, with its closing zero. Free it even after a failure. */
bool bake_gltf_decode(bake_gltf *gltf, const bake_bytes *file, const char *path,
                      const bake_files *files, bake_bytes *opened, bake_error *err);
void bake_gltf_free(bake_gltf *gltf);

/* A whole number from 0 up; the fallback if the value is NULL, and SIZE_MAX if it is another. */
size_t bake_gltf_whole(const json_t *value, size_t fallback);

/* So many numbers, or 1 as a number alone, if that is what the value is; else `out` stays. */
bool bake_gltf_numbers(double *out, size_t count, const json_t *value);

/* Follows keys, which dots separate. NULL if one is missing. */
json_t *bake_gltf_get(const json_t *object, const char *keys);

/* The object that an index names in one of the document's lists, or NULL. */
json_t *bake_gltf_item(const bake_gltf *gltf, const char *list, const json_t *index);
json_t *bake_gltf_primitive(const bake_gltf *gltf, const bake_rig_part *part);

/* The member, which is made if it is missing. NULL if it is not an object. */
json_t *bake_gltf_object_in(json_t *object, const char *key);

/* Takes the item, and returns its index as a new value; or NULL. */
json_t *bake_gltf_append(const bake_gltf *gltf, const char *list, json_t *item);

/* Appends what a URI holds or names, and adds any file's path to `opened`. */
bool bake_gltf_fetch(bake_bytes *content, const bake_gltf *gltf, const char *uri,
                     bake_bytes *opened, bake_error *err);

/* Likewise, for the encoded image of this index. */
bool bake_gltf_image(bake_bytes *content, const bake_gltf *gltf, size_t index, bake_bytes *opened,
                     bake_error *err);

/* The view's bytes, which stay in the document. */
bool bake_gltf_view(bake_bytes *bytes, const bake_gltf *gltf, const json_t *index, bake_error *err);

/* An accessor's count of elements and their width; both 0 if there is no such accessor. */
size_t bake_gltf_count(const bake_gltf *gltf, const json_t *accessor);
size_t bake_gltf_width(const bake_gltf *gltf, const json_t *accessor);

/* Each fails unless the accessor has this count and width. */
bool bake_gltf_read(float *out, size_t count, size_t width, const bake_gltf *gltf,
                    const json_t *accessor, bake_error *err);
bool bake_gltf_read_indices(uint32_t *out, size_t count, size_t width, const bake_gltf *gltf,
                            const json_t *accessor, bake_error *err);

/* The same into a new array to free(); or NULL. */
float *bake_gltf_floats(size_t count, size_t width, const bake_gltf *gltf, const json_t *accessor,
                        bake_error *err);

typedef enum bake_gltf_use {
    BAKE_GLTF_VERTICES,
    /* These get their bounds too. */
    BAKE_GLTF_POSITIONS,
    BAKE_GLTF_TIMES,
    /* These are of uint32_t, and of uint16_t. */
    BAKE_GLTF_INDICES,
    BAKE_GLTF_JOINTS,
    BAKE_GLTF_OTHER
} bake_gltf_use;

typedef struct bake_gltf_array {
    const void *data;
    size_t count, width;
    /* In bytes from one element to the next; 0 if they are packed. */
    size_t stride;
    bake_gltf_use use;
} bake_gltf_array;

/* Each returns the index as a new value. A lack of memory shows when the document is encoded. */
json_t *bake_gltf_add_view(bake_gltf *gltf, const void *data, size_t size);
json_t *bake_gltf_add(bake_gltf *gltf, bake_gltf_array array);

/* Of a PNG or a JPEG, which it embeds; NULL for any other. */
json_t *bake_gltf_add_texture(bake_gltf *gltf, const bake_bytes *image);

/* Embeds the images that lie in files, unless a .gltf at `path` would still find them; a NULL
 * path embeds them all. Adds their
 * paths to `opened`. Fails if one must stay outside, but goes on with the rest. */
bool bake_gltf_gather_images(bake_gltf *gltf, const char *path, bake_bytes *opened,
                             bake_error *err);

/* As a GLB; or, given the name that gltf->binary will have beside it, as JSON alone. */
bool bake_gltf_encode(bake_bytes *file, const bake_gltf *gltf, const char *binary_name,
                      bake_error *err);

/* The default scene, with one of the UV sets. Free it even after a failure. */
bool bake_gltf_rig(bake_rig *rig, uint64_t *skipped_count, const bake_gltf *gltf, uint32_t uv_set,
                   bake_error *err);

/* Its parts: the nodes must be there. */
bool bake_gltf_parts(bake_rig *rig, uint64_t *skipped_count, const bake_gltf *gltf,
                     uint32_t shown_count, uint32_t uv_set, bake_error *err);
bool bake_gltf_tracks(bake_rig *rig, const bake_gltf *gltf, bake_error *err);

/* The accessor of one of a primitive's numbered attributes, or NULL. */
json_t *bake_gltf_attribute(const json_t *primitive, const char *stem, size_t number);

/* Applies a KHR_texture_transform, which may be NULL, to UVs as glTF has them. */
void bake_gltf_transform_uvs(float *uvs, size_t count, const json_t *transform);

/* The one that stretches a primitive's quantised UVs back to their range, or NULL. */
json_t *bake_gltf_dequantiser(const bake_gltf *gltf, const json_t *primitive, uint32_t uv_set);

#endif
