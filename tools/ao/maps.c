/* One set of maps, from one pass of rays. */
#include "tools/ao/job.h"

#include <stdlib.h>
#include <string.h>

/* Of the triangles that are kept; NULL gives NULL. */
static bool keep_items(void **out, const void *items, size_t size, const bool *keep, size_t count,
                       bake_error *err) {
    uint8_t *kept = items ? bake_alloc(count, size, err) : NULL;
    *out = kept;
    for (size_t t = 0; kept && t < count; t++) {
        if (keep[t]) {
            memcpy(kept, (const uint8_t *)items + t * size, size);
            kept += size;
        }
    }
    return kept || !items;
}

static bake_occlusion_map_options options_of(const ao_job *job) {
    const ao_args *a = &job->args;
    bake_occlusion_map_options options = bake_occlusion_map_defaults();
    options.width = a->size.width ? a->size.width : job->heights.values.width;
    options.height = a->size.width ? a->size.height : job->heights.values.height;
    options.padding = a->padding == BAKE_UNSET ? BAKE_PADDING_ALL : a->padding;
    options.with_cap = a->paths[AO_BENT] || a->paths[AO_APERTURE];
    options.space = a->space == BAKE_SPACE_OBJECT ? BAKE_SPACE_OBJECT : BAKE_SPACE_TANGENT;
    options.flip_green = a->flip_green;
    options.exhaustive = a->exhaustive;
    return options;
}

/* With a falloff of 1, what a ray leaves open is its length, as a part of the reach. */
static bool bake_thickness(ao_maps *maps, ao_job *job, bake_map_subject subject) {
    bake_occlusion_map_options map_options = options_of(job);
    bake_occlusion_options options = ao_options(job, true);
    bake_occlusion_stats stats = {0};
    map_options.with_cap = false;
    subject.inward = true;
    options.max_distance = (float)ao_thickness_reach(job);
    options.falloff_exponent = 1;
    options.two_sided = false;
    const bool ok = bake_subject_texels(&maps->inward, NULL, &stats, &subject, job->inside,
                                        &map_options, &options, &job->tool->err);
    const bake_image *image = &maps->inward.ao;
    for (size_t i = 0; ok && i < (size_t)image->width * image->height; i++) {
        image->texels[i] *= options.max_distance;
    }
    const bool is_alone = !maps->occlusion.ao.texels && !maps->detail.normal.texels;
    ao_count(job, is_alone ? &stats : &(bake_occlusion_stats){stats.ray_count});
    return ok;
}

double ao_thickness_reach(const ao_job *job) {
    const bake_bounds box = bake_mesh_bounds(&job->shaded);
    return isfinite(job->args.distance) ? job->args.distance
                                        : vec3_length(vec3_sub(box.high, box.low));
}

static bool bake_subject(ao_maps *maps, ao_job *job, const bake_map_subject *subject) {
    const ao_args *a = &job->args;
    const bake_occlusion_map_options map_options = options_of(job);
    const bake_occlusion_options options = ao_options(job, true);
    const bool traces = a->paths[AO_OUTPUT] || map_options.with_cap;
    bake_map_subject outward = *subject;
    outward.cosine_bent = a->cosine_bent;
    bake_occlusion_stats stats = {0};
    const bool ok = (!(traces || a->high) ||
                     bake_subject_texels(traces ? &maps->occlusion : NULL,
                                         a->high ? &maps->detail : NULL, &stats, &outward,
                                         job->scene, &map_options, &options, &job->tool->err)) &&
                    (!a->paths[AO_THICKNESS] || bake_thickness(maps, job, *subject));
    ao_count(job, &stats);
    job->missed_count += maps->detail.missed_count;
    return ok || BAKE_FAIL_IN(&job->tool->err, a->input);
}

bool ao_bake_maps(ao_maps *maps, ao_job *job, const bool *keep, const float corner[2]) {
    bake_error *err = &job->tool->err;
    *maps = (ao_maps){.detail.missed_count = 0};
    if (job->kind == AO_OF_TERRAIN) {
        return bake_subject(maps, job,
                            &(bake_map_subject){.terrain = &job->terrain, .share = job->share});
    }
    const size_t count = job->shaded.triangle_count;
    const ao_high *h = &job->high;
    bake_mesh target = {0};
    void *groups = NULL;
    void *cage = NULL;
    bool ok = bake_mesh_subset(&target, &job->shaded, keep, err) &&
              keep_items(&groups, h->low_groups, sizeof(uint32_t), keep, count, err) &&
              keep_items(&cage, h->cage, sizeof(float[9]), keep, count, err);
    for (size_t i = 0; ok && i < 2 * (size_t)target.vertex_count; i++) {
        target.uvs[i] -= corner[i % 2];
    }
    const bake_projection projection = {
        &h->shaded, groups, h->high_groups, job->args.high_distance, cage, h->low_fronts};
    ok = ok && bake_subject(maps, job,
                            &(bake_map_subject){&target,
                                                .projection = job->args.high ? &projection : NULL,
                                                .share = job->share});
    bake_mesh_free(&target);
    free(groups);
    free(cage);
    return ok;
}

void ao_maps_free(ao_maps *maps) {
    bake_occlusion_maps_free(&maps->occlusion);
    bake_occlusion_maps_free(&maps->inward);
    bake_image_free(&maps->detail.normal);
    bake_image_free(&maps->detail.height);
}
