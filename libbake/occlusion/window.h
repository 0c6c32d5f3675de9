/* A window is a tile with an apron wide enough for three passes of the reconstruction filter. Each
 * pass spoils two more texels of the rim, so the passes run over it as one flat array and never
 * mind the ends of rows. */
#ifndef BAKE_OCCLUSION_WINDOW_H
#define BAKE_OCCLUSION_WINDOW_H

#include "occlusion/tile.h"

/* How many texels the filter reaches; so also how far past a chart's border texels must be
 * traced. */
enum { BAKE_FILTER_RADIUS = 2 };

enum {
    BAKE_WINDOW_APRON = 3 * BAKE_FILTER_RADIUS,
    BAKE_WINDOW_SIDE = BAKE_TILE + 2 * BAKE_WINDOW_APRON,
    BAKE_WINDOW_AREA = BAKE_WINDOW_SIDE * BAKE_WINDOW_SIDE
};

typedef float bake_window[BAKE_WINDOW_AREA];

#endif
