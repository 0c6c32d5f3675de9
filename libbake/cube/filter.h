#ifndef BAKE_CUBE_FILTER_H
#define BAKE_CUBE_FILTER_H

#include <bake/sky.h>

/* A face of twice this size would make a strip that is past the largest image. */
#define BAKE_MAX_SKY_SIZE 4096

/* How many levels there are from this size down to one texel. */
uint32_t bake_full_level_count(uint32_t size);

/* Perceptual roughness, at a fraction of a chain and at one of its levels. */
double bake_curve_roughness(bake_curve curve, double fraction);
float bake_level_roughness(const bake_filter_options *options, uint32_t level);

#endif
