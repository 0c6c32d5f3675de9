/* What the tables hold, evaluated directly. */
#ifndef BAKE_LUT_FUNCTIONS_H
#define BAKE_LUT_FUNCTIONS_H

#include "core/maths.h"

#include <bake/lut.h>

enum { BAKE_DFG_SAMPLES = 4096 };

/* A golden spiral's cosines and sines. */
typedef struct bake_dfg_spiral {
    float cosines[BAKE_DFG_SAMPLES], sines[BAKE_DFG_SAMPLES];
} bake_dfg_spiral;

void bake_dfg_spiral_init(bake_dfg_spiral *spiral);

/* The second half of the split sum (Karis 2013, Real Shading in Unreal Engine 4): f0 x + y is what
 * a GGX surface reflects of a white sky, and z is what sheen does. */
vec3 bake_dfg_at(const bake_dfg_spiral *spiral, double n_dot_v, double perceptual_roughness);

/* From those x and y, with the light that is lost between the facets given back. */
static inline double bake_dfg_reflectance(double a, double b, double f0) {
    return (f0 * a + b) * (1 + f0 * (1 / (a + b) - 1));
}

bool bake_paint_check(const bake_lut_options *options, bake_error *err);

/* Its largest channel is 1. */
vec3 bake_paint_at(const bake_lut_options *options, double n_dot_l, double n_dot_h);

/* How much is rust, how old that is, and how far its blister has grown. */
vec3 bake_rust_at(const bake_lut_options *options, double reveal, double time);

#endif
