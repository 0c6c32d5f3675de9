/* Strands in the wind. Only control hairs are simulated; each strand follows the three nearest. */
#ifndef BAKE_HAIR_MOTION_H
#define BAKE_HAIR_MOTION_H

#include "hair/controls.h"
#include "hair/head.h"

#define BAKE_MOTION_STEPS_PER_SECOND 120

typedef struct bake_motion {
    const bake_strands *strands;
    bake_head head;
    /* The mean length of a control hair, which the forces are in proportion to. */
    double length;
    uint32_t control_count;
    /* The groom is their pose at rest, with their weight already in it. */
    bake_control *rest, *now, *before;
    /* For each strand. */
    bake_triple *triples;
    int64_t step;
} bake_motion;

/* Keeps the pointer to the strands. The head's mesh may be NULL. Free it even after a failure. */
bool bake_motion_create(bake_motion *motion, const bake_strands *strands, const bake_mesh *head,
                        bake_error *err);
void bake_motion_free(bake_motion *motion);

/* At rest, at this step. */
void bake_motion_reset(bake_motion *motion, int64_t step);

/* Goes on to a step, in a wind of about 1 at its usual strength. */
void bake_motion_run(bake_motion *motion, int64_t step, double wind, const bake_run *run);

/* Fills xyz for each of the strands' points. */
void bake_motion_pose(float *points, const bake_motion *motion, const bake_run *run);

#endif
