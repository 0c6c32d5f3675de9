/* Maps of more than a plain mesh. */
#ifndef BAKE_OCCLUSION_TEXELS_H
#define BAKE_OCCLUSION_TEXELS_H

#include "occlusion/projection.h"
#include "occlusion/share.h"

#include <bake/occlusion.h>

typedef struct bake_map_subject {
    /* One of the two. A terrain's maps have its own size. */
    const bake_mesh *mesh;
    const bake_terrain *terrain;
    /* If not NULL, rays start on the high mesh. */
    const bake_projection *projection;
    /* Rays go into the surface, and not out of it. */
    bool inward;
    /* The bent normal weighs each open direction by its cosine. */
    bool cosine_bent;
    /* May be NULL. */
    bake_share *share;
} bake_map_subject;

typedef struct bake_high_maps {
    /* Of the high mesh: its normal, in the maps' space; and one channel of heights. */
    bake_image normal, height;
    /* Texels where it was not found. */
    uint64_t missed_count;
} bake_high_maps;

/* As bake_occlusion_texels. Without `maps` no occlusion is traced; `detail` needs a projection, and
 * so do that one's caps. Start both zeroed, and free them even after a failure. */
bool bake_subject_texels(bake_occlusion_maps *maps, bake_high_maps *detail,
                         bake_occlusion_stats *stats, const bake_map_subject *subject,
                         const bake_scene *scene, const bake_occlusion_map_options *map_options,
                         const bake_occlusion_options *options, bake_error *err);

#endif
