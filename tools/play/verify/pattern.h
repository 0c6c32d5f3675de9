/* A picture whose mean over a disc is known, for probing blurs. Red is x, green is y, and blue is a
 * step from 0 to 1 halfway across. */
#ifndef BAKE_PLAY_PATTERN_H
#define BAKE_PLAY_PATTERN_H

#include "tools/play/verify/probes.h"

#define PLAY_PATTERN_ALPHA 0.125

/* A few taps only come near the part of a disc that is past a step. */
#define PLAY_DISC_LIMIT 0.06

/* With mips. Delete it. */
GLuint play_pattern_create(void);

typedef struct play_disc {
    double x, radius;
    vec3 mean;
} play_disc;

/* Near the step. It puts x, y and the radius in the probe's first input. */
play_disc play_random_disc(play_probe *probe);
play_disc play_disc_of_radius(play_probe *probe, double radius);

#endif
