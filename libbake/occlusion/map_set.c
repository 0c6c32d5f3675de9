#include "occlusion/map_set.h"

#include "occlusion/thickness.h"

/* One pass's stretch of the caller's progress. */
typedef struct stretch {
    const bake_run *run;
    double start, end;
} stretch;

static bool report_stretch(void *user, double fraction) {
    const stretch *s = user;
    return s->run->progress(s->run->user, s->start + fraction * (s->end - s->start));
}

static bake_occlusion_options options_within(const bake_map_request *request, stretch *s) {
    bake_occlusion_options options = request->options;
    options.run.progress = options.run.progress ? report_stretch : NULL;
    options.run.user = s;
    return options;
}

static bool traces_outwards(const bake_map_request *request) {
    return request->wants[BAKE_LAYER_AO] || request->wants[BAKE_LAYER_CAP];
}

static bool bake_outward_layers(bake_map_set *set, const bake_map_request *request,
                                stretch progress, bake_error *err) {
    const bake_occlusion_options options = options_within(request, &progress);
    bake_occlusion_map_options map_options = request->map_options;
    map_options.with_cap = request->wants[BAKE_LAYER_CAP];
    bake_occlusion_maps maps = {0};
    bake_high_maps high = {0};
    const bool ok = bake_subject_texels(
        traces_outwards(request) ? &maps : NULL, request->subject.projection ? &high : NULL,
        &set->stats, &request->subject, request->scene, &map_options, &options, err);
    set->layers[BAKE_LAYER_AO] = maps.ao;
    set->layers[BAKE_LAYER_CAP] = maps.cap;
    set->layers[BAKE_LAYER_HIGH_NORMAL] = high.normal;
    set->layers[BAKE_LAYER_HIGH_HEIGHT] = high.height;
    set->missed_count = high.missed_count;
    return ok;
}

static bool bake_thickness_layer(bake_map_set *set, const bake_map_request *request,
                                 stretch progress, bake_error *err) {
    bake_occlusion_options options = options_within(request, &progress);
    options.max_distance = (float)request->reaches[BAKE_LAYER_THICKNESS];
    bake_occlusion_stats stats = {0};
    const bool ok =
        bake_thickness_texels(&set->layers[BAKE_LAYER_THICKNESS], &stats, &request->subject,
                              request->inside, &request->map_options, &options, err);
    /* A second pass has the texels and the faulty UVs of the first, so only its rays are added. */
    if (progress.start > 0) {
        set->stats.ray_count += stats.ray_count;
    } else {
        set->stats = stats;
    }
    return ok;
}

bool bake_map_set_create(bake_map_set *set, const bake_map_request *request, bake_error *err) {
    const bake_run *run = &request->options.run;
    const bool goes_out = traces_outwards(request) || request->subject.projection;
    const bool goes_in = request->wants[BAKE_LAYER_THICKNESS];
    const double turn = (double)goes_out / (goes_in ? 2 : 1);
    *set = (bake_map_set){0};
    if (goes_out && !bake_outward_layers(set, request, (stretch){run, 0, turn}, err)) {
        return false;
    }
    return !goes_in || bake_thickness_layer(set, request, (stretch){run, turn, 1}, err);
}

void bake_map_set_free(bake_map_set *set) {
    for (size_t i = 0; i < BAKE_MAP_LAYERS; i++) {
        bake_image_free(&set->layers[i]);
    }
}
