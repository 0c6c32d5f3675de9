/* Whether the faces of a cube fit together. A cube is an RGB column of its faces. */
#ifndef BAKE_CUBE_SEAMS_H
#define BAKE_CUBE_SEAMS_H

#include "core/image.h"

/* A smooth sky gives up to about 1. */
#define BAKE_SEAM_LIMIT 3.5

typedef struct bake_seams {
    /* The step in colour across the worst seam, in steps between the texels beside it. */
    double worst_step;
    /* A face on that seam. */
    size_t worst_face;
    /* Whether every edge runs on into some edge of another face. If the seams are open all the
     * same, faces are swapped, turned or mirrored. If not, the sky may have true edges there. Under
     * 16 texels, where edges match by chance, it is false. */
    bool has_partners;
} bake_seams;

/* Faces under 8 texels wide have too few to tell by, and give a step of 0. */
bake_seams bake_cube_seams(const bake_image *cube);

#endif
