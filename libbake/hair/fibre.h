/* The scattering of one fibre, evaluated directly (Marschner et al. 2003, Light Scattering from
 * Human Hair Fibers). Theta is measured from the plane across the fibre, and grows towards the tip.
 */
#ifndef BAKE_HAIR_FIBRE_H
#define BAKE_HAIR_FIBRE_H

#include "core/maths.h"

#include <bake/hair.h>

/* Each is the number of times that its light crosses the fibre. */
typedef enum bake_hair_lobe {
    BAKE_LOBE_R,
    BAKE_LOBE_TT,
    BAKE_LOBE_TRT,
    BAKE_HAIR_LOBES
} bake_hair_lobe;

/* Fails, and names the member, if one is out of range. */
bool bake_fibre_check(const bake_fibre *fibre, bake_error *err);

/* Rays side by side across half of the fibre; the other half mirrors them. */
typedef struct bake_fan {
    const bake_fibre *fibre;
    bake_hair_lobe lobe;
    double cos_theta_d;
    /* Each ray is smoothed by a Gaussian this wide. */
    double sigma;
    /* Of offsets, and of ways that an elliptical fibre is turned; there are count rays in all. */
    uint32_t offset_count, turn_count, count;
} bake_fan;

typedef struct bake_hair_ray {
    double phi;
    /* Its part of the light that meets the fibre. */
    vec3 share;
} bake_hair_ray;

/* At a fineness of 1, the rays are just dense enough for their sum to be smooth. */
bake_fan bake_fan_of(const bake_fibre *fibre, bake_hair_lobe lobe, double cos_theta_d,
                     uint32_t fineness);
bake_hair_ray bake_fan_ray(const bake_fan *fan, uint32_t index);

/* N, and its integral over phi. */
vec3 bake_fan_density(const bake_fan *fan, double phi);
vec3 bake_fan_total(const bake_fan *fan);

enum { BAKE_EXCESS_STEPS = 180 };

typedef struct bake_longitudinal {
    bake_fibre fibre;
    /* Over theta, from -pi/2 to pi/2: how much more than it receives a clear fibre would return. */
    double excess[BAKE_EXCESS_STEPS + 1];
} bake_longitudinal;

void bake_longitudinal_init(bake_longitudinal *m, const bake_fibre *fibre, const bake_run *run);

/* M for each lobe, with its strength. */
void bake_longitudinal_at(double out[BAKE_HAIR_LOBES], const bake_longitudinal *m, double theta_i,
                          double theta_r);

/* Radiance is the light's irradiance times M, N and this. */
double bake_hair_geometry(bake_hair_model model, double theta_i, double theta_r);

#endif
