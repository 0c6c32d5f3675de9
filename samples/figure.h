/* A bust with braids, that moves. In centimetres, facing +z. */
#ifndef BAKE_SAMPLES_FIGURE_H
#define BAKE_SAMPLES_FIGURE_H

#include "samples/samples.h"

enum { BRAIDS = 12, BRAID_BONES = 8 };

/* The neck, the head, and then each braid from its root. */
enum {
    NECK_BONE,
    HEAD_BONE,
    FIRST_BRAID_BONE,
    FIGURE_BONES = FIRST_BRAID_BONE + BRAIDS * BRAID_BONES
};

/* A patch's `a` is one of these. */
enum { SMILE, BROWS, PUCKER, SHAPES, NO_SHAPE = SHAPES };

vec3 figure_head(const patch *p, double u, double v);
vec3 figure_neck(const patch *p, double u, double v);

/* `b` is the side, -1 or 1. */
vec3 figure_ear(const patch *p, double u, double v);

/* `b` is its number. */
vec3 figure_braid(const patch *p, double u, double v);

/* Its middle line, from 0 at the root to 1. */
vec3 braid_line(double braid, double along);

/* As a PNG stores it, for the head. */
vec3 figure_albedo(double u, double v);

/* As glTF has them, in linear light. */
#define FIGURE_SKIN ((vec3){0.6, 0.345, 0.25})
#define FIGURE_HAIR ((vec3){0.085, 0.03, 0.014})

#endif
