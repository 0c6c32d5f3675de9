/* Every map of one surface, from as few passes of rays as will give them. The results are layers:
 * images in linear floats, of which each kind of map file stores some channels. */
#ifndef BAKE_OCCLUSION_MAP_SET_H
#define BAKE_OCCLUSION_MAP_SET_H

#include "occlusion/texels.h"

typedef enum bake_map_layer {
    BAKE_LAYER_AO,
    /* The bent normal, and then the aperture in radians. */
    BAKE_LAYER_CAP,
    /* The high mesh's normal, and how far it lies out from the low mesh. They need a projection. */
    BAKE_LAYER_HIGH_NORMAL,
    BAKE_LAYER_HIGH_HEIGHT,
    BAKE_LAYER_THICKNESS,
    BAKE_MAP_LAYERS
} bake_map_layer;

typedef struct bake_map_request {
    bool wants[BAKE_MAP_LAYERS];
    /* For each layer of lengths, the greatest that it may hold, in the mesh's units. */
    double reaches[BAKE_MAP_LAYERS];
    bake_map_subject subject;
    /* All that casts shade; and, for thickness, the measured surface alone. */
    const bake_scene *scene, *inside;
    /* Its with_cap is ignored, since `wants` decides that. */
    bake_occlusion_map_options map_options;
    bake_occlusion_options options;
} bake_map_request;

typedef struct bake_map_set {
    /* A layer that was not wanted may be empty. */
    bake_image layers[BAKE_MAP_LAYERS];
    bake_occlusion_stats stats;
    /* How many texels did not find the high mesh. */
    uint64_t missed_count;
} bake_map_set;

/* Bakes the wanted layers, with one run of progress from 0 to 1. Keeps no pointer. Free the set
 * even after a failure. */
bool bake_map_set_create(bake_map_set *set, const bake_map_request *request, bake_error *err);
void bake_map_set_free(bake_map_set *set);

#endif
