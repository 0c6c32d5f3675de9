/* The samples' source assets, and the noise that they share. */
#ifndef BAKE_SAMPLES_SAMPLES_H
#define BAKE_SAMPLES_SAMPLES_H

#include "formats/io/bytes.h"
#include "samples/patches.h"

typedef struct painting {
    vec3 (*colour_at)(double u, double v);
    uint32_t size;
    /* May be NULL. */
    double (*opacity_at)(double u, double v);
    /* Heights and times have one channel of 16 bits. */
    bool is_fine;
} painting;

/* Without a label, as an artist's map is. */
bool encode_painting(bake_bytes *png, painting p);

void make_canyon(patch_list *list);
void make_churn(patch_list *list);
void make_egg(patch_list *list);
void make_head(patch_list *list);
void make_knot(patch_list *list);
void make_rotunda(patch_list *list);
bool write_figure(FILE *file);
bool write_sky(FILE *file);

/* A head in a direction from its middle, raised by a part of its radius. */
vec3 head_egg(vec3 d, double relief);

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
