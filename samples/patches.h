/* Sample meshes are lists of parametric patches. Each patch becomes one chart of the UV atlas. */
#ifndef BAKE_SAMPLES_PATCHES_H
#define BAKE_SAMPLES_PATCHES_H

#include "core/maths.h"

#include <stdio.h>

enum { MAX_PATCHES = 128 };

typedef struct patch {
    const char *name;
    /* u and v run from 0 to 1. The front is where u turns left into v. */
    vec3 (*at)(const struct patch *, double u, double v);
    uint32_t columns, rows;
    /* For `at` to use. */
    vec3 centre;
    double a, b;
    const double (*profile)[2];
} patch;

typedef struct patch_list {
    patch items[MAX_PATCHES];
    size_t count;
} patch_list;

void add_patch(patch_list *list, patch item);

/* Packs the charts, at about one scale, and writes an OBJ. A lone patch fills the map. */
void write_patches(FILE *file, const patch_list *list);

#endif
