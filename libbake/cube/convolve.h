#ifndef BAKE_CUBE_CONVOLVE_H
#define BAKE_CUBE_CONVOLVE_H

#include "core/parallel.h"
#include "cube/lobe.h"
#include "cube/tree.h"

/* The steps of progress that bake_convolve takes to fill a sphere. */
size_t bake_convolve_step_count(const bake_sphere *out);

/* Gives each texel of out the lobe's weighted mean of the tree's sky, about the texel's centre. */
bool bake_convolve(const bake_sphere *out, const bake_tree *tree, const bake_lobe *lobe,
                   bake_steps *steps, bake_error *err);

#endif
