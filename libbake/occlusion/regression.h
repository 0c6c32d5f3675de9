/* Learning how the fine detail of occlusion follows that of the surface. The surface is known
 * exactly at every texel, and the rays are noisy. Over a dozen texels or so, the one is close to a
 * linear function of a few features of the other: a bump's side that is turned towards a leg is
 * darker by the same amount on every bump. So a ridge regression over each neighbourhood finds the
 * slopes, as in a guided filter (He, Sun and Tang 2010; Bitterli et al. 2016, Nonlinearly Weighted
 * First-order Regression for Denoising Monte Carlo Renderings). */
#ifndef BAKE_OCCLUSION_REGRESSION_H
#define BAKE_OCCLUSION_REGRESSION_H

#include "occlusion/window.h"

/* The slopes are constant over a block of 4x4 texels, which holds each phase of the rays once. */
enum {
    BAKE_FEATURES = 3 + BAKE_TERMS,
    BAKE_BLOCKS_ACROSS = BAKE_WINDOW_SIDE / 4,
    BAKE_BLOCKS = BAKE_BLOCKS_ACROSS * BAKE_BLOCKS_ACROSS
};

typedef struct bake_regression {
    /* For each feature, what one pass of the filter takes from it, and what a second would. The
     * caller fills these, with 0 wherever the filter cannot be used. */
    bake_window details[BAKE_FEATURES], blurs[BAKE_FEATURES];
    /* For each block, the Cholesky factor of the features' covariance, with the inverses of its
     * diagonal in place of that. */
    float factors[BAKE_FEATURES][BAKE_FEATURES][BAKE_BLOCKS];
} bake_regression;

/* Fills the factors from the details. `noise` is the rms error of the values that will be fitted;
 * the more there is, the nearer to 0 the slopes are held. */
void bake_regression_prepare(bake_regression *regression, float noise);

/* Fits the features' details to a term's, and gives the part of the term's detail and of its blur
 * that the features explain. */
void bake_regression_explain(bake_window explained_detail, bake_window explained_blur,
                             const bake_regression *regression, const bake_window detail);

#endif
