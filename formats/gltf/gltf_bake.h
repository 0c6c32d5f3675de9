/* Storing a vertex bake in a glTF, and reading it back, as bake-formats(5) specifies. Values become
 * custom attributes such as _AO, which other programs pass over. Directions are in each mesh's own
 * space.
 *
 * An "owner" is a JSON object that maps those names to accessors: a primitive's attributes, one of
 * its morph targets, or a clip. A function that returns nothing marks the document if memory runs
 * out. */
#ifndef BAKE_FORMATS_GLTF_BAKE_H
#define BAKE_FORMATS_GLTF_BAKE_H

#include "formats/gltf/gltf.h"
#include "formats/io/table.h"
#include "shading/visibility.h"

#include <bake/occlusion.h>

#define BAKE_KIND_GLTF "gltf-occlusion"

/* A clip is one of the document's animations, baked at evenly spaced frames from time 0. */
typedef struct bake_clip {
    uint32_t animation, frame_count;
    double fps;
} bake_clip;

/* Stores the label as asset.extras.bake, unless the asset has extras that are not an object. */
void bake_gltf_put_label(bake_gltf *gltf, const bake_label *label);

/* Returns the document's label, which is empty if it has none. */
bake_label bake_gltf_label(const bake_gltf *gltf);

/* Removes an earlier bake's caps, harmonics and clips from a primitive, and restores its own
 * COLOR_0. Call it before the label is replaced, as that says whether colours were baked. */
void bake_gltf_clear(const bake_gltf *gltf, json_t *primitive);

/* Adds `count` samples to an owner, as _AO, _BENT_NORMAL and _APERTURE. */
void bake_gltf_put_samples(bake_gltf *gltf, json_t *owner, const bake_occlusion_sample *samples,
                           size_t count);

/* Reads an owner's samples. A member whose attribute is missing keeps its value. Fails if an
 * accessor is damaged or does not have `count` elements. */
bool bake_gltf_get_samples(bake_occlusion_sample *samples, size_t count, const bake_gltf *gltf,
                           const json_t *owner, bake_error *err);

/* Adds to a primitive's attributes the first `cap_count` caps of each vertex, with their weights,
 * and the harmonics if asked. */
void bake_gltf_put_visibility(bake_gltf *gltf, json_t *primitive,
                              const bake_visibility *visibilities, size_t count, uint32_t cap_count,
                              bool with_harmonics);

/* Reads a primitive's caps, weights and harmonics, and treats missing and damaged attributes as
 * bake_gltf_get_samples does. */
bool bake_gltf_get_visibility(bake_visibility *visibilities, size_t count, const bake_gltf *gltf,
                              const json_t *primitive, bake_error *err);

/* Appends a clip to the primitive's extras.bake. `samples` has all its vertices, frame after frame.
 * Fails if the primitive has extras that are not an object, or for lack of memory. */
bool bake_gltf_put_clip(bake_gltf *gltf, json_t *primitive, bake_clip clip,
                        const bake_occlusion_sample *samples, size_t vertex_count, bake_error *err);

/* Describes the primitive's clip of this number, and returns the owner of its samples. Returns NULL
 * if there is no such clip, or it has no frames or no rate. */
json_t *bake_gltf_clip(bake_clip *clip, const bake_gltf *gltf, const json_t *primitive,
                       size_t number);

/* Sets COLOR_0 to the primitive's own colour, or white, times the occlusion. An own colour is kept
 * as _UNBAKED_COLOR for the next bake. Fails if its accessor is damaged, or for lack of memory. */
bool bake_gltf_put_colours(bake_gltf *gltf, json_t *primitive, const bake_occlusion_sample *samples,
                           size_t count, bake_error *err);

/* Returns whether the file is a glTF with one of our bakes in it, going by a search for its
 * label. */
bool bake_is_baked_gltf(const bake_bytes *file);

/* Fills a table (see formats/io/table.h) with a texel for each vertex, in world space. Row 0 is the
 * rest pose; each morph target and each baked frame adds a row. The table must be zeroed but for
 * `path` and `files`, which locate side files. Free it even after a failure. */
bool bake_gltf_decode_table(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
