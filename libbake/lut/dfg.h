/* The second half of the split sum (Karis 2013, Real Shading in Unreal Engine 4). */
#ifndef BAKE_LUT_DFG_H
#define BAKE_LUT_DFG_H

#include "core/image.h"

/* Makes a table of two channels, A and B, where f0 A + B is what a GGX surface reflects of a white
 * sky. At texel centres, x is n.v and y, growing with the row, is perceptual roughness. */
bool bake_dfg_table(bake_image *table, uint32_t size, bake_error *err);

/* From the table's A and B, with the light that is lost between the facets given back. */
static inline double bake_dfg_reflectance(double a, double b, double f0) {
    return (f0 * a + b) * (1 + f0 * (1 / (a + b) - 1));
}

#endif
