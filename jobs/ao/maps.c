/* Baking one sheet's maps: cutting its triangles out of the model, and asking libbake for the
 * layers that the wanted kinds of map come from. */
#include "core/udim.h"
#include "jobs/ao/work.h"

#include <stdlib.h>
#include <string.h>

/* Copies the items, one for each triangle, of the triangles that are kept. NULL gives NULL. */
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

static bake_occlusion_map_options options_of(const ao_work *work) {
    const ao_args *a = &work->args;
    bake_occlusion_map_options options = bake_occlusion_map_defaults();
    options.width = a->size.width ? a->size.width : work->heights.values.width;
    options.height = a->size.width ? a->size.height : work->heights.values.height;
    options.padding = a->padding == BAKE_UNSET ? BAKE_PADDING_ALL : a->padding;

    options.space = a->space == BAKE_SPACE_OBJECT ? BAKE_SPACE_OBJECT : BAKE_SPACE_TANGENT;
    options.flip_green = a->flip_green;
    options.exhaustive = a->exhaustive;
    return options;
}

double ao_reach_of(const ao_work *work, bake_map_layer layer) {
    if (layer != BAKE_LAYER_THICKNESS) {
        return layer == BAKE_LAYER_HIGH_HEIGHT ? work->high.reach : 0;
    }
    return isfinite(work->args.distance) ? work->args.distance : work->diagonal;
}

static bool bake_subject(bake_map_set *maps, ao_work *work, bake_map_subject subject) {
    bake_map_request request = {.subject = subject,
                                .scene = work->scene,
                                .inside = work->inside,
                                .map_options = options_of(work),
                                .options = ao_options(work, true)};
    request.subject.cosine_bent = work->args.cosine_bent;
    request.subject.share = work->share;
    for (bake_map_layer layer = 0; layer < BAKE_MAP_LAYERS; layer++) {
        request.wants[layer] = ao_wants_layer(work, layer);
        request.reaches[layer] = request.wants[layer] ? ao_reach_of(work, layer) : 0;
    }
    ao_begin_pass(work);
    if (!bake_map_set_create(maps, &request, &work->job->err)) {
        return BAKE_FAIL_IN(&work->job->err, work->args.input);
    }
    ao_count(work, &maps->stats);
    work->missed_count += maps->missed_count;
    return true;
}

bool ao_bake_maps(bake_map_set *maps, ao_work *work, const bool *keep, int tile) {
    bake_error *err = &work->job->err;
    *maps = (bake_map_set){0};
    if (ao_is_terrain(work)) {
        return bake_subject(maps, work, (bake_map_subject){.terrain = &work->terrain});
    }
    const size_t count = work->shaded.triangle_count;
    const ao_high *h = &work->high;
    bake_mesh target = {0};
    void *groups = NULL;
    void *cage = NULL;
    bool ok = bake_mesh_subset(&target, &work->shaded, keep, err) &&
              keep_items(&groups, h->low_groups, sizeof(uint32_t), keep, count, err) &&
              keep_items(&cage, h->cage, sizeof(float[9]), keep, count, err);
    if (ok) {
        bake_udim_move_to_first(&target, tile);
        const bake_projection projection = {
            &h->shaded, groups, h->high_groups, work->args.high_distance, cage, h->low_fronts};
        ok = bake_subject(
            maps, work,
            (bake_map_subject){&target, .projection = work->args.high ? &projection : NULL});
    }
    bake_mesh_free(&target);
    free(groups);
    free(cage);
    return ok;
}
