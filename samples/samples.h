/* The samples' source assets, and the noise that they share. */
#ifndef BAKE_SAMPLES_SAMPLES_H
#define BAKE_SAMPLES_SAMPLES_H

#include "samples/patches.h"

void make_canyon(patch_list *list);
void make_churn(patch_list *list);
void make_egg(patch_list *list);
void make_head(patch_list *list);
void make_knot(patch_list *list);
void make_rotunda(patch_list *list);
bool write_sky(FILE *file);

/* At a phase of its loop, from 0 to 1. */
bool write_octopus(FILE *file, double phase);

/* As a PNG stores them, at a place on its chart. */
vec3 canyon_albedo(double u, double v);
vec3 canyon_normal(double u, double v);
vec3 churn_height(double u, double v);
vec3 churn_reveal(double u, double v);
vec3 churn_velocity(double u, double v);
vec3 egg_albedo(double u, double v);
vec3 egg_height(double u, double v);
vec3 egg_veins(double u, double v);
vec3 egg_yolk(double u, double v);
double egg_skin_opacity(double u, double v);
double egg_vein_opacity(double u, double v);
vec3 octopus_albedo(double u, double v);
vec3 octopus_bump(double u, double v);

vec3 blend(vec3 a, vec3 b, double t);
vec3 in_srgb(vec3 linear);

/* From 0 at low to 1 at high, which may be the smaller. */
double smooth_step(double low, double high, double x);

/* Octaves of gradient noise, from about -1 to 1. */
double fractal(double x, double y, int octaves);
double solid_fractal(vec3 p, int octaves);

/* In x and y, the distances to the nearest two of some points, of which each unit cube has one. */
vec3 nearest_seeds(vec3 p);

#endif
