/* Describing the directions that were found open, by several caps and by harmonics. */
#ifndef BAKE_OCCLUSION_APERTURES_H
#define BAKE_OCCLUSION_APERTURES_H

#include "occlusion/directions.h"
#include "shading/visibility.h"

/* `seen` has each of the directions' bundles as it was traced, with how open it is in `used`. That
 * is overwritten. */
void bake_fit_visibility(bake_visibility *visibility, bake_bundle *seen,
                         const bake_directions *directions, vec3 normal, uint32_t cap_count);

#endif
