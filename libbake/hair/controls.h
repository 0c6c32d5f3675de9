/* Control hairs: a few points each, smoothed by Bezier segments, and blended in threes. */
#ifndef BAKE_HAIR_CONTROLS_H
#define BAKE_HAIR_CONTROLS_H

#include "core/maths.h"

#include <bake/hair.h>

enum { BAKE_CONTROL_POINTS = 7 };

typedef struct bake_control {
    vec3 points[BAKE_CONTROL_POINTS];
} bake_control;

/* How far along its hair a control point is, from 0 to 1. They crowd at the root, where hair bends
 * most. */
double bake_control_place(size_t point);

/* The weights of the control points, at a place along the hair. */
void bake_control_weights(double weights[BAKE_CONTROL_POINTS], double place);
vec3 bake_control_at(const bake_control *control, const double weights[BAKE_CONTROL_POINTS]);

/* The three control hairs whose roots are nearest. The first is the nearest of all. */
typedef struct bake_triple {
    uint32_t controls[3];
    double weights[3];
} bake_triple;

bake_triple bake_triple_at(vec3 root, const bake_control *controls, uint32_t count);

/* Makes room for their starts and points. */
bool bake_strands_create(bake_strands *strands, size_t strand_count, size_t point_count,
                         bake_error *err);

#define BAKE_MAX_STRAND_POINTS (1U << 28)

#endif
