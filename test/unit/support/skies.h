/* Skies for the tests. Directions and solid angles are worked out here from bake-formats(5), with
 * nothing shared with the baker. */
#ifndef BAKE_TEST_SKIES_H
#define BAKE_TEST_SKIES_H

#include "test/unit/support/support.h"

enum { LAYOUTS = BAKE_LAYOUT_OPENEXR_CUBE + 1, MADE_LAYOUTS = BAKE_LAYOUT_OCTAHEDRAL + 1 };

size_t texel_count(const bake_image *image);

/* Of a texel's centre; zero where it holds no sky. */
vec3 texel_direction(const bake_sky *sky, size_t texel);

/* For the layouts that are made. */
double texel_solid_angle(const bake_sky *sky, size_t texel);

/* 2 + steepness * direction. Texels that hold no sky are very bright. */
bake_sky sloped_sky(bake_layout layout, uint32_t size, double steepness);

vec3 texel_colour(const bake_sky *sky, size_t texel);
vec3 total_energy(const bake_sky *sky);

/* Fills level_count skies. */
void filter_sky(bake_sky *levels, const bake_sky *sky, const bake_filter_options *options);
void free_skies(bake_sky *skies, size_t count);

#endif
