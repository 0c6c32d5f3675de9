/* The directions that rays are cast in, from golden-angle spirals.
 *
 * They are uniform in solid angle, as the bent normal and the aperture need. That suits ao too:
 * most occluders lie near the horizon, where cosine-weighted rays are sparse. */
#ifndef BAKE_OCCLUSION_DIRECTIONS_H
#define BAKE_OCCLUSION_DIRECTIONS_H

#include "core/scene.h"

/* Neighbouring points share a lattice of directions over the whole sphere, of which each traces the
 * half above it. Parallel rays traverse a third faster than ones that follow each point's normal,
 * and the lattice is the same everywhere, so no tile or seam shows in it. A "phase" is every 16th
 * direction of the lattice; each of the 16 phases is evenly spread too. */
enum { BAKE_PHASES = 16 };

/* The least ray_count of a phase. With fewer, a hemisphere might hold none of its directions. */
enum { BAKE_MIN_PHASE_RAYS = 4 };

typedef struct bake_phase {
    /* Which phase it is, below BAKE_PHASES. */
    uint32_t number;
    /* The mean number of the phase's directions in a hemisphere. It is at most the count that
     * bake_directions_create was given. */
    uint32_t ray_count;
} bake_phase;

/* Unit directions that lie near each other, one in each lane, to be traced as a packet. */
typedef struct bake_bundle {
    float direction[3][BAKE_LANES];
    /* 1 for a lane that holds a direction, and 0 for a spare one. */
    float used[BAKE_LANES];
} bake_bundle;

typedef struct bake_directions {
    /* The cosine and sine of the azimuth at each step of the golden-angle spiral. */
    float (*spiral)[2];
    /* The cosine and sine of the azimuth at which each phase starts. */
    float phase_turns[BAKE_PHASES][2];
    /* The directions for a point that is traced alone: a spiral over the hemisphere about +z. */
    bake_bundle *bundles;
    uint32_t bundle_count;
} bake_directions;

/* Makes the tables for `count` directions in a hemisphere. Free them with bake_directions_free.
 * Fails only for lack of memory, and then leaves nothing to free. */
bool bake_directions_create(bake_directions *directions, uint32_t count, bake_error *err);
void bake_directions_free(bake_directions *directions);

/* Gives one unit direction of a phase. As `step` runs from 0 up to twice the phase's ray_count, the
 * directions cover the sphere from -y to +y. */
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

/* Returns the rms error of so many directions of a golden spiral, when about half are blocked. */
BAKE_INLINE float bake_noise_of(uint32_t ray_count) {
    return 0.45F * powf((float)ray_count, -0.75F);
}

#endif
