/* Tables of how a hair fibre scatters light, and strands to show them on. */
#ifndef BAKE_HAIR_H
#define BAKE_HAIR_H

#include <bake/image.h>
#include <bake/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BAKE_MAX_HAIR_SIZE 4096

/* The longitudinal term: Marschner et al. 2003, or d'Eon et al. 2011. */
typedef enum bake_hair_model { BAKE_HAIR_MARSCHNER, BAKE_HAIR_DEON } bake_hair_model;

/* bake-hair(1) gives each member's meaning and range. Shifts, widths and strengths are for the
 * lobes R, TT and TRT. */
typedef struct bake_fibre {
    bake_hair_model model;
    float ior;
    /* RGB, for each radius of the fibre that light travels. */
    float absorption[3];
    float shift_radians[3], width_radians[3], strength[3];
    float eccentricity;
    /* What TRT, and the other two, are smoothed by around the fibre. */
    float glint_radians, blur_radians;
    uint64_t reserved[8];
} bake_fibre;

/* Blonde. */
bake_fibre bake_fibre_defaults(void);

/* Each sets the absorption. A colour is linear RGB above 0: what is left, of the light that passes
 * squarely through the fibre, with its present ior. */
bool bake_fibre_set_melanin(bake_fibre *fibre, float eumelanin, float pheomelanin);
bool bake_fibre_set_color(bake_fibre *fibre, const float color[3]);

/* x across the azimuthal tables: (cos phi + 1) / 2, or 1 - phi / pi. */
typedef enum bake_phi_axis { BAKE_PHI_COS, BAKE_PHI_LINEAR } bake_phi_axis;

typedef struct bake_hair_options {
    /* Of each table's side, from 2. Default: 512. */
    uint32_t size;
    bake_phi_axis phi_axis;
    bake_run run;
    uint64_t reserved[8];
} bake_hair_options;

bake_hair_options bake_hair_defaults(void);

/* Makes one RGBA image of the tables m, n and n-trt, one below the other; see bake-formats(5). */
bool bake_hair_tables(bake_image *tables, const bake_fibre *fibre, const bake_hair_options *options,
                      bake_error *err);

typedef struct bake_strands {
    uint32_t strand_count, point_count;
    /* The first so many strands are control hairs; 0 if that is not known. */
    uint32_t control_count;
    /* The first point of each strand, and then point_count. */
    uint32_t *starts;
    /* xyz, from root to tip. */
    float *points;
    /* The diameter; thicknesses, if it is not NULL, has one for each point instead. */
    float thickness;
    float *thicknesses;
    uint64_t reserved[8];
} bake_strands;

/* Frees strands that libbake made, and zeroes them. */
void bake_strands_free(bake_strands *strands);

typedef struct bake_groom_options {
    /* Default: 762. */
    uint32_t control_count;
    /* The control hairs included, and at least as many. Default: 4096. */
    uint32_t strand_count;
    /* On each strand, 2 to 1024. Default: 31. */
    uint32_t point_count;
    uint32_t seed;
    /* In the scalp's units; 0, the default, suits them to its size. */
    float length, thickness;
    /* Turns from root to tip. Default: 0. */
    float curl;
    /* From 0, which stands straight out, to 1, which hangs. Default: 1. */
    float droop;
    /* What the roots are combed towards; zero is nowhere. */
    float comb[3];
    bake_run run;
    uint64_t reserved[8];
} bake_groom_options;

bake_groom_options bake_groom_defaults(void);

/* Grows hair on the scalp, which needs normals, and keeps it outside the head, which may be the
 * scalp itself. The points have the scalp's origin added. Keeps no pointer. */
bool bake_groom(bake_strands *strands, const bake_mesh *scalp, const bake_mesh *head,
                const bake_groom_options *options, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
