/* Baking maps of more than the public bake_occlusion_texels offers: of a terrain, from a high mesh
 * onto a low one, into the surface for thickness, or as one share of a split bake. */
#ifndef BAKE_OCCLUSION_TEXELS_H
#define BAKE_OCCLUSION_TEXELS_H

#include "occlusion/projection.h"
#include "occlusion/share.h"

#include <bake/occlusion.h>

/* What a map is baked of. Members that are left zero give a plain bake. */
typedef struct bake_map_subject {
    /* Set either the mesh or the terrain. A terrain's maps must have the size of its heights. */
    const bake_mesh *mesh;
    const bake_terrain *terrain;
    /* If not NULL, rays start on the high mesh. */
    const bake_projection *projection;
    /* Whether rays go into the surface rather than out of it, as for thickness. */
    bool inward;
    /* Whether the bent normal weighs each open direction by its cosine. */
    bool cosine_bent;
    /* This run's part of a split bake, or NULL for a whole one. */
    bake_share *share;
} bake_map_subject;

/* What a projection finds of the high mesh. */
typedef struct bake_high_maps {
    /* Three channels of its unit normal, in the maps' space; and one of its height above the low
     * mesh, in the meshes' units. */
    bake_image normal, height;
    /* The number of texels that found no high surface, and show the low one. */
    uint64_t missed_count;
} bake_high_maps;

/* Bakes the subject's occlusion into `maps`, and its high mesh into `detail`. If `maps` is NULL, no
 * occlusion is traced and with_cap must be false. `detail` must be NULL without a projection; with
 * a projection and with_cap it must be given, as the caps are then about the high normals. `stats`
 * may be NULL.
 *
 * Start `maps` and `detail` zeroed, and free their images even after a failure. Fails as
 * bake_gatherer_create, bake_image_create and bake_share_exchange do, with UNSUPPORTED for a mesh
 * without UVs, or when cancelled. */
bool bake_subject_texels(bake_occlusion_maps *maps, bake_high_maps *detail,
                         bake_occlusion_stats *stats, const bake_map_subject *subject,
                         const bake_scene *scene, const bake_occlusion_map_options *map_options,
                         const bake_occlusion_options *options, bake_error *err);

#endif
