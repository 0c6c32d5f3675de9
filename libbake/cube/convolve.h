#ifndef BAKE_CUBE_CONVOLVE_H
#define BAKE_CUBE_CONVOLVE_H

#include "core/parallel.h"
#include "cube/lobe.h"
#include "cube/tree.h"

/* A convolution takes one step for each square of this side. */
enum { BAKE_CONVOLVE_TILE = 8 };

/* Gives each texel of out the lobe's weighted mean of the tree's sky, about the texel's centre. */
bool bake_convolve(const bake_sphere *out, const bake_tree *tree, const bake_lobe *lobe,
                   bake_steps *steps, bake_error *err);

#endif
