/* Evenly spread directions.
 *
 * They are uniform in solid angle, as the bent normal and the aperture need. That suits ao too:
 * most occluders lie near the horizon, where cosine-weighted rays are sparse. */
#ifndef BAKE_OCCLUSION_DIRECTIONS_H
#define BAKE_OCCLUSION_DIRECTIONS_H

#include "core/scene.h"

/* Neighbouring points share a lattice over the whole sphere, of which each traces the half above
 * it. Parallel rays traverse a third faster than ones that follow each point's normal, and the
 * lattice is the same everywhere, so no tile or seam shows in it. It falls into 16 phases, each of
 * them evenly spread too. */
enum { BAKE_PHASES = 16 };

/* With fewer, a hemisphere might hold no direction of a phase. */
enum { BAKE_MIN_PHASE_RAYS = 4 };

typedef struct bake_phase {
    uint32_t number;
    /* The mean number of directions in a hemisphere. At most what the directions were made with. */
    uint32_t ray_count;
} bake_phase;

/* Directions near each other, one in each lane. */
typedef struct bake_bundle {
    float direction[3][BAKE_LANES];
    /* 1, or 0 in an unused lane. */
    float used[BAKE_LANES];
} bake_bundle;

typedef struct bake_directions {
    /* Cosines and sines: of each step of the golden-angle spiral, and of each phase's start. */
    float (*spiral)[2];
    float phase_turns[BAKE_PHASES][2];
    /* For a point on its own: a spiral over the hemisphere about +z. */
    bake_bundle *bundles;
    uint32_t bundle_count;
} bake_directions;

bool bake_directions_create(bake_directions *directions, uint32_t count, bake_error *err);
void bake_directions_free(bake_directions *directions);

/* step runs up to twice the phase's ray count. */
BAKE_INLINE void bake_phase_direction(float direction[3], const bake_directions *directions,
                                      bake_phase phase, uint32_t step) {
    const float index = (float)(step * BAKE_PHASES + phase.number) + 0.5F;
    const float y = index / (float)(phase.ray_count * BAKE_PHASES) - 1;
    const float radius = sqrtf(1 - y * y);
    const float *a = directions->spiral[step];
    const float *b = directions->phase_turns[phase.number];
    direction[0] = radius * (a[0] * b[0] - a[1] * b[1]);
    direction[1] = y;
    direction[2] = radius * (a[1] * b[0] + a[0] * b[1]);
}

#endif
