/* The weight that a filter gives to light, and bounds on how fast that changes.
 *
 * A weight is a function of the drop x = 1 - cos(angle), which is half the squared chord and keeps
 * its precision in a narrow lobe. Distances are chords, so the horizon is at sqrt(2). */
#ifndef BAKE_CUBE_LOBE_H
#define BAKE_CUBE_LOBE_H

#include "core/series.h"
#include "cube/four.h"

#include <bake/sky.h>

#define BAKE_HORIZON 1.41421356F

enum { BAKE_LOBE_STEPS = 4096 };

/* The lanes of a bound: the weight's slope against the chord; half its second derivative in x,
 * times sin^2; and its fourth derivative along a great circle. */
enum { BAKE_SLOPE, BAKE_BEND, BAKE_FOURTH };

typedef struct bake_lobe {
    /* GGX, sheen or Phong. Diffuse is GGX of roughness 1. */
    bake_filter filter;
    /* k for GGX, else the exponent. */
    float parameter;
    /* The angle, in radians, over which the weight changes. */
    float width;
    /* Of the weight over the sphere. */
    float integral;
    /* The slope with which the weight meets the horizon. */
    float kink;
    /* The largest values up to each step of the chord, and from it on. */
    bake_four within[BAKE_LOBE_STEPS];
    bake_four beyond[BAKE_LOBE_STEPS];
} bake_lobe;

/* roughness is the perceptual one. Sets the filter, parameter and width. */
void bake_lobe_init(bake_lobe *lobe, bake_filter filter, float roughness, float exponent);

/* Sets the rest, for a lobe whose width is not 0. */
void bake_lobe_tabulate(bake_lobe *lobe);

/* With h halfway between the directions, cos^2 h = 1 - x/2. So up to a constant, the distribution
 * of Walter et al. 2007 is 1 / (1 + k x)^2 with k = (1 - alpha^2) / (2 alpha^2), and the sheen of
 * Estevez and Kulla 2017, sin(h)^(1/alpha), is x^(1 / (2 alpha)). p is the lobe's parameter.
 *
 * drop is the mean over a light, and slack the mean drop within it. If the light is round, the drop
 * has a variance of slack * sin^2 over it; half that times the second derivative is added. */
BAKE_INLINE float bake_lobe_weight(bake_filter filter, float p, float drop, float slack) {
    const float cosine = 1 - drop;
    const float variance = slack * drop * (2 - drop);
    float weight = 0;
    if (filter == BAKE_FILTER_GGX) {
        const float r = 1 / (1 + p * drop);
        weight = r * r * (cosine + variance * (p * r) * (3 * cosine * (p * r) + 2));
    } else if (filter == BAKE_FILTER_SHEEN) {
        const float bent =
            cosine + slack * (1 - drop / 2) * p * (cosine * (p - 1) / (drop + 1e-20F) - 2);
        weight = bake_power(BAKE_MIN(drop, 1), p) * BAKE_MAX(bent, 0);
    } else {
        weight = bake_power(BAKE_MAX(cosine, 0), p - 1) *
                 (cosine + variance * (p * (p - 1) / 2) / BAKE_MAX(cosine, 0.1F));
    }
    return cosine > 0 ? weight : 0;
}

/* The same for a light with no slack, in fewer steps where that matters. */
BAKE_INLINE float bake_lobe_point_weight(bake_filter filter, float p, float drop) {
    const float r = 1 / (1 + p * drop);
    return filter == BAKE_FILTER_GGX ? r * r * BAKE_MAX(1 - drop, 0)
                                     : bake_lobe_weight(filter, p, drop, 0);
}

#endif
