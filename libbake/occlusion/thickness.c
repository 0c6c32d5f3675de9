#include "occlusion/thickness.h"

bool bake_thickness_texels(bake_image *thickness, bake_occlusion_stats *stats,
                           const bake_map_subject *subject, const bake_scene *inside,
                           const bake_occlusion_map_options *map_options,
                           const bake_occlusion_options *options, bake_error *err) {
    bake_map_subject inward = *subject;
    inward.inward = true;
    inward.cosine_bent = false;
    bake_occlusion_map_options ao_alone = *map_options;
    ao_alone.with_cap = false;
    bake_occlusion_options linear = *options;
    linear.falloff_exponent = 1;
    linear.two_sided = false;

    bake_occlusion_maps maps = {0};
    const bool ok =
        bake_subject_texels(&maps, NULL, stats, &inward, inside, &ao_alone, &linear, err);
    *thickness = maps.ao;
    for (size_t i = 0; ok && i < (size_t)thickness->width * thickness->height; i++) {
        thickness->texels[i] *= options->max_distance;
    }
    return ok;
}
