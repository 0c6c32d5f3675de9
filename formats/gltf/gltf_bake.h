/* Where a glTF holds what bake-ao adds to it; bake-formats(5) specifies that. Directions are in
 * each mesh's own space. */
#ifndef BAKE_FORMATS_GLTF_BAKE_H
#define BAKE_FORMATS_GLTF_BAKE_H

#include "formats/gltf/gltf.h"
#include "formats/io/table.h"
#include "shading/visibility.h"

#include <bake/occlusion.h>

#define BAKE_KIND_GLTF "gltf-occlusion"

/* The frames of one animation, from time 0. */
typedef struct bake_clip {
    uint32_t animation, frame_count;
    double fps;
} bake_clip;

void bake_gltf_put_label(const bake_gltf *gltf, const bake_label *label);
bake_label bake_gltf_label(const bake_gltf *gltf);

/* Takes away what an earlier bake put on a primitive. */
void bake_gltf_clear(const bake_gltf *gltf, json_t *primitive);

/* Into a primitive's attributes, or one of its targets. */
void bake_gltf_put_samples(bake_gltf *gltf, json_t *owner, const bake_occlusion_sample *samples,
                           size_t count);

/* Leaves them as they are if the owner has none. */
bool bake_gltf_get_samples(bake_occlusion_sample *samples, size_t count, const bake_gltf *gltf,
                           const json_t *owner, bake_error *err);

void bake_gltf_put_visibility(bake_gltf *gltf, json_t *primitive,
                              const bake_visibility *visibilities, size_t count, uint32_t cap_count,
                              bool with_harmonics);
bool bake_gltf_get_visibility(bake_visibility *visibilities, size_t count, const bake_gltf *gltf,
                              const json_t *primitive, bake_error *err);

/* `samples` has the primitive's vertices, frame after frame. */
bool bake_gltf_put_clip(bake_gltf *gltf, json_t *primitive, bake_clip clip,
                        const bake_occlusion_sample *samples, size_t vertex_count, bake_error *err);

/* The owner of the samples of a primitive's clip of this number, or NULL. */
json_t *bake_gltf_clip(bake_clip *clip, const bake_gltf *gltf, const json_t *primitive,
                       size_t number);

/* COLOR_0 becomes its own colour, if it has one, times ao. */
bool bake_gltf_put_colours(bake_gltf *gltf, json_t *primitive, const bake_occlusion_sample *samples,
                           size_t count, bake_error *err);

/* Whether a file is a glTF with a bake in it. */
bool bake_is_baked_gltf(const bake_bytes *file);

/* A texel for each vertex, where it is placed. Further rows are its blend shapes and its frames. */
bool bake_gltf_decode_table(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
