/* bake-cage's options, and which of them go together. */
#ifndef BAKE_CAGE_ARGS_H
#define BAKE_CAGE_ARGS_H

#include "core/maths.h"
#include "jobs/job.h"

#define CAGE_CULLS "all|off-screen|none"
enum { CAGE_CULL_ALL, CAGE_CULL_OFF_SCREEN, CAGE_CULL_NONE };

/* Until cage_check_args, what is not given is NULL, BAKE_UNSET, NaN or a size of 0. */
typedef struct cage_args {
    const char *output, *eye, *target, *displace;
    uint32_t level, border, uv_linear, uv_set, frame, cull;
    double tolerance, pixels, fov_degrees, displace_scale, displace_mid, crease_degrees, fps;
    bake_size size;
    bool limit, check;

    /* cage_check_args derives these from the options above. */
    bool writes_cage, is_adaptive;
    vec3 eye_point, target_point;
} cage_args;

/* Fills in the defaults that do not depend on the input, and announces the output. */
bool cage_check_args(bake_job *job, cage_args *args);

#endif
