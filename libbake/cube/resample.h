#ifndef BAKE_CUBE_RESAMPLE_H
#define BAKE_CUBE_RESAMPLE_H

#include "cube/sphere.h"

/* Gives each texel of out the mean of the source over its solid angle. The source's texels count
 * as flat, unless they are much the larger; then they are interpolated. */
bool bake_resample(const bake_sky *out, const bake_sky *source, const bake_run *run,
                   bake_error *err);

#endif
