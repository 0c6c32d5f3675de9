/* Thickness maps: the cosine-weighted mean length of the rays that go into a surface, for the light
 * that passes through ears and leaves. It is occlusion turned inwards. With a linear falloff, what
 * a ray leaves open is its length as a part of the reach, so ao times the reach is the thickness.
 */
#ifndef BAKE_OCCLUSION_THICKNESS_H
#define BAKE_OCCLUSION_THICKNESS_H

#include "occlusion/texels.h"

/* Makes a one-channel image of thickness, in the mesh's units. `inside` holds only the surface that
 * is measured. No ray is longer than options->max_distance, which must be finite. Free the image
 * even after a failure. */
bool bake_thickness_texels(bake_image *thickness, bake_occlusion_stats *stats,
                           const bake_map_subject *subject, const bake_scene *inside,
                           const bake_occlusion_map_options *map_options,
                           const bake_occlusion_options *options, bake_error *err);

#endif
