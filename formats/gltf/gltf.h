/* A glTF 2.0 document, kept as its JSON tree and one buffer, so that a bake can be added and the
 * file written again with nothing lost. Only what is used is validated. Look-ups accept NULL and
 * values of the wrong type, and then return NULL, so they can be chained without checks.
 *
 * An `index` or an `accessor` parameter is the JSON number by which the document refers to an item.
 * A "new value" is a reference that the caller owns; any other json_t is the document's. */
#ifndef BAKE_FORMATS_GLTF_H
#define BAKE_FORMATS_GLTF_H

#include "formats/io/file.h"
#include "formats/io/json.h"
#include "rig/rig.h"

/* A GLB's JSON follows the file's header, of 12 bytes, and its chunk's header, of 8. */
enum { BAKE_GLB_JSON_OFFSET = 20 };

typedef struct bake_gltf {
    json_t *json;
    /* All the document's buffers, end to end; its buffer views are rewritten to match. `failed`
     * marks a lack of memory in any change to the document. */
    bake_bytes binary;
    /* The path of the file, which its URIs are relative to; or NULL if it was built in memory. */
    char *path;
    /* Where its side files are read from. It is borrowed, and NULL is the disk. */
    const bake_files *files;
} bake_gltf;

/* Returns whether the file has a glTF's name or starts with a GLB's signature. */
bool bake_is_gltf_file(const char *path, const bake_files *files);

/* Returns whether the path ends in .gltf or .glb. */
bool bake_is_gltf_name(const char *path);

/* Returns whether the file is a JSON object or a GLB whose JSON contains this text. It is a quick
 * search, without parsing. */
bool bake_gltf_mentions(const bake_bytes *file, const char *text);

/* Parses a .gltf or a GLB, loads its buffers, and checks that each view lies in its buffer. Adds
 * each side file's path to `opened`, with its closing zero. Refuses other versions and required
 * mesh compression. Errors do not name the main file. Free the document even after a failure. */
bool bake_gltf_decode(bake_gltf *gltf, const bake_bytes *file, const char *path,
                      const bake_files *files, bake_bytes *opened, bake_error *err);

/* Frees what the document owns, and zeroes it. */
void bake_gltf_free(bake_gltf *gltf);

/* Returns the value if it is a whole number from 0 up, `fallback` if it is NULL, and SIZE_MAX if it
 * is anything else. */
size_t bake_gltf_whole(const json_t *value, size_t fallback);

/* Copies an array of exactly `count` numbers, or a lone number if `count` is 1. For any other value
 * it returns false and leaves `out` alone. */
bool bake_gltf_numbers(double *out, size_t count, const json_t *value);

/* Follows a path of keys with dots between them, such as "asset.version". Returns NULL if one is
 * missing. */
json_t *bake_gltf_get(const json_t *object, const char *keys);

/* Returns the object at an index in one of the document's lists, such as "meshes"; or NULL. */
json_t *bake_gltf_item(const bake_gltf *gltf, const char *list, const json_t *index);

/* Returns the primitive that a part of the rig was made from. */
json_t *bake_gltf_primitive(const bake_gltf *gltf, const bake_rig_part *part);

/* Returns an object's member, which is added as an empty object if it is missing. Returns NULL if
 * the member is not an object or memory runs out. */
json_t *bake_gltf_object_in(json_t *object, const char *key);

/* Appends an item to one of the document's lists, and takes the reference. Returns its index as a
 * new value; or NULL if the item is NULL or memory runs out. */
json_t *bake_gltf_append(const bake_gltf *gltf, const char *list, json_t *item);

/* Sets a member of an object, and takes the value. If either is NULL or memory runs out, the
 * document is marked, and bake_gltf_encode then fails for lack of memory. */
void bake_gltf_set(bake_gltf *gltf, json_t *object, const char *key, json_t *value);

/* Appends to `content` the bytes of a base64 data URI, or of the file that a URI names, and adds
 * that file's path to `opened`. Fails if the data is damaged or the file cannot be read. */
bool bake_gltf_fetch(bake_bytes *content, const bake_gltf *gltf, const char *uri,
                     bake_bytes *opened, bake_error *err);

/* Appends to `content` the image file of this index, not decoded, from its buffer view or through
 * bake_gltf_fetch. Fails if it has neither. */
bool bake_gltf_image(bake_bytes *content, const bake_gltf *gltf, size_t index, bake_bytes *opened,
                     bake_error *err);

/* Points `bytes` at a buffer view. They stay the document's, and move when it is added to. Fails if
 * there is no such view. */
bool bake_gltf_view(bake_bytes *bytes, const bake_gltf *gltf, const json_t *index, bake_error *err);

/* Returns an accessor's number of elements; or 0 if it is missing or claims more than the file
 * could hold. */
size_t bake_gltf_count(const bake_gltf *gltf, const json_t *accessor);

/* Returns the number of components in each of an accessor's elements: 1 to 4, or 16 for a MAT4.
 * Returns 0 for any other type, or if it is missing. */
size_t bake_gltf_width(const bake_gltf *gltf, const json_t *accessor);

/* Reads an accessor as count * width floats, whatever its component type, and scales normalised
 * integers. Fails unless it has this count and width and lies within its view. */
bool bake_gltf_read(float *out, size_t count, size_t width, const bake_gltf *gltf,
                    const json_t *accessor, bake_error *err);

/* Reads an accessor as bake_gltf_read does, but as integers. A value that a uint32_t cannot hold
 * becomes UINT32_MAX. */
bool bake_gltf_read_indices(uint32_t *out, size_t count, size_t width, const bake_gltf *gltf,
                            const json_t *accessor, bake_error *err);

/* Reads an accessor with bake_gltf_read into a new array, which the caller frees. Returns NULL on
 * failure. */
float *bake_gltf_floats(size_t count, size_t width, const bake_gltf *gltf, const json_t *accessor,
                        bake_error *err);

/* What an array is for, which decides its accessor's component type and its view's target. */
typedef enum bake_gltf_use {
    /* A vertex attribute, of floats. */
    BAKE_GLTF_VERTICES,
    /* Positions and key times are floats, and get the "min" and "max" that glTF requires. */
    BAKE_GLTF_POSITIONS,
    BAKE_GLTF_TIMES,
    /* Indices are uint32_t, and joints uint16_t. */
    BAKE_GLTF_INDICES,
    BAKE_GLTF_JOINTS,
    /* Floats that are not a vertex attribute. */
    BAKE_GLTF_OTHER
} bake_gltf_use;

/* An array to add to a document: `count` elements, at least one, of `width` components each. */
typedef struct bake_gltf_array {
    const void *data;
    size_t count, width;
    /* In bytes from one element to the next; 0 if they are packed. */
    size_t stride;
    bake_gltf_use use;
} bake_gltf_array;

/* Appends `size` bytes to the buffer, with a view of them, and returns the view's index as a new
 * value. NULL `data` leaves the bytes for the caller to fill. For lack of memory it returns NULL
 * and marks the document, so that bake_gltf_encode fails. */
json_t *bake_gltf_add_view(bake_gltf *gltf, const void *data, size_t size);

/* Appends a packed copy of the array, with a view and an accessor, and returns the accessor's index
 * as a new value. It fails as bake_gltf_add_view does. */
json_t *bake_gltf_add(bake_gltf *gltf, bake_gltf_array array);

/* Embeds a PNG or JPEG file, and returns the index of a texture that shows it as a new value.
 * Returns NULL for any other file, and otherwise fails as bake_gltf_add_view does. */
json_t *bake_gltf_add_texture(bake_gltf *gltf, const bake_bytes *image);

/* Embeds the images that lie in files, unless `path`, where the document will be written, is a
 * .gltf in the folder that it came from. `path` may be NULL. Adds the images' paths to `opened`. If
 * one cannot be embedded it stays a link and the call fails, but only a lack of memory stops the
 * rest from being embedded. */
bool bake_gltf_gather_images(bake_gltf *gltf, const char *path, bake_bytes *opened,
                             bake_error *err);

/* Writes the document into an empty buffer as a GLB. Given `binary_name`, it writes only the JSON,
 * and the caller saves gltf->binary beside it under that name. Rewrites the list of buffers. Fails
 * if memory ran out, now or in an earlier change, or if a GLB would pass 4 GB. */
bool bake_gltf_encode(bake_bytes *file, const bake_gltf *gltf, const char *binary_name,
                      bake_error *err);

/* Starts a rig from the default scene: its nodes, and its parts with their counts of vertices and
 * triangles. Counts the points and lines that it leaves out in *skipped_count. Fails if what it
 * reads is damaged, or there are no triangles; and, with `flattens_all`, as soon as they are too
 * many for one mesh. Free the rig even after a failure. */
bool bake_gltf_rig(bake_rig *rig, uint64_t *skipped_count, const bake_gltf *gltf, bool flattens_all,
                   bake_error *err);

/* Does the last step of bake_gltf_rig: given the rig's nodes, lists the parts of the first
 * `shown_count` nodes in rig->order. */
bool bake_gltf_parts(bake_rig *rig, uint64_t *skipped_count, const bake_gltf *gltf,
                     uint32_t shown_count, bool flattens_all, bake_error *err);

/* Finishes a rig, but for animation, with its skins and its parts' vertices. A part whose counts
 * have been set to 0 is left out. Of the BAKE_MESH_ attributes that are `wanted`, it reads those
 * that a part has, with the UV set of this index. Fails if they are damaged or too many. */
bool bake_gltf_vertices(bake_rig *rig, const bake_gltf *gltf, unsigned wanted, uint32_t uv_set,
                        bake_error *err);

/* Reads the positions and triangles of one part into a new mesh, in the part's own space. Free the
 * mesh even after a failure. */
bool bake_gltf_part_mesh(bake_mesh *mesh, const bake_gltf *gltf, const bake_rig_part *part,
                         bake_error *err);

/* Returns an array to free(), which says for each node whether an animation moves it or one of its
 * ancestors; or NULL for lack of memory. */
bool *bake_gltf_moving_nodes(const bake_rig *rig, const bake_gltf *gltf, bake_error *err);

/* Adds the document's animations to a rig that bake_gltf_rig built. Fails if a sampler is damaged
 * or its times are out of order. */
bool bake_gltf_tracks(bake_rig *rig, const bake_gltf *gltf, bake_error *err);

/* Returns the accessor of a primitive's numbered attribute, such as "TEXCOORD" and 1; or NULL. */
json_t *bake_gltf_attribute(const json_t *primitive, const char *stem, size_t number);

/* Applies a KHR_texture_transform, which may be NULL, to `count` UVs whose v counts from the
 * top. */
void bake_gltf_transform_uvs(float *uvs, size_t count, const json_t *transform);

/* With KHR_mesh_quantization, integer UVs are stretched back to their range by the
 * KHR_texture_transform of the material's textures. Returns that transform for one of a primitive's
 * UV sets, or NULL if there is none to apply. */
json_t *bake_gltf_dequantiser(const bake_gltf *gltf, const json_t *primitive, uint32_t uv_set);

#endif
