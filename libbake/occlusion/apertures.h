/* Describing the directions that a vertex found open in more detail than one cap can: as a weighted
 * sum of up to four spherical caps, and as nine spherical harmonics. Both are fitted to the rays
 * that were already traced. */
#ifndef BAKE_OCCLUSION_APERTURES_H
#define BAKE_OCCLUSION_APERTURES_H

#include "occlusion/directions.h"
#include "shading/visibility.h"

/* Fills `visibility` with the harmonics and up to `cap_count` caps. `seen` has each bundle of
 * `directions` as bake_gather_alone traced it, with how open each ray was in `used`; those values
 * are overwritten. Allocates nothing. */
void bake_fit_visibility(bake_visibility *visibility, bake_bundle *seen,
                         const bake_directions *directions, vec3 normal, uint32_t cap_count);

#endif
