/* The heights that a level is packed from. Each image has one channel. */
#ifndef BAKE_HEIGHT_LEVELS_H
#define BAKE_HEIGHT_LEVELS_H

#include <bake/height.h>

/* The next mip level: each texel is the mean over the area that it covers. */
bool bake_heights_halve(bake_image *half, const bake_image *heights, const bake_run *run,
                        bake_error *err);

bool bake_heights_grow(bake_image *grown, const bake_image *heights,
                       const bake_surround_options *options, bake_error *err);

#endif
