/* Tables of how a hair fibre scatters light, and strands to show them on.
 *
 * Light leaves a fibre in three lobes: R is reflected, TT passes through, and TRT is reflected once
 * inside (Marschner et al. 2003). Each lobe is a longitudinal term M, along the fibre, times an
 * azimuthal term N, around it. A shader looks both up. */
#ifndef BAKE_HAIR_H
#define BAKE_HAIR_H

#include <bake/image.h>
#include <bake/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The greatest side of a table, in texels. */
#define BAKE_MAX_HAIR_SIZE 4096

/* The longitudinal term: the Gaussian of Marschner et al. 2003, or the energy-conserving one of
 * d'Eon et al. 2011. */
typedef enum bake_hair_model { BAKE_HAIR_MARSCHNER, BAKE_HAIR_DEON } bake_hair_model;

/* The optics of one fibre. Shifts, widths and strengths are for the lobes R, TT and TRT. */
typedef struct bake_fibre {
    /* Default: BAKE_HAIR_MARSCHNER. */
    bake_hair_model model;
    /* The index of refraction, from 1.001 to 3. Default: 1.55. */
    float ior;
    /* The RGB absorption for each radius of the fibre that light travels, from 0 to 99. Default:
     * that of 0.2 eumelanin and 0.25 pheomelanin, which is blonde. */
    float absorption[3];
    /* The shift of each lobe's half angle along the fibre, within +-30 degrees. Defaults: -7.5,
     * 3.75 and 11.25 degrees. */
    float shift_radians[3];
    /* Each lobe's standard deviation, from 0.5 to 60 degrees. Defaults: 7.5, 3.75 and 15
     * degrees. */
    float width_radians[3];
    /* A factor on each lobe, from 0 to 10; above 1, energy is no longer kept. Default: 1. */
    float strength[3];
    /* The short axis of the cross-section over the long one, from 0.75 to 1. Default: 1. */
    float eccentricity;
    /* How much the lobes are smoothed around the fibre: TRT by the glint, and R and TT by the blur.
     * Each is from 0.25 to 60 degrees. Defaults: 10 and 2 degrees. */
    float glint_radians, blur_radians;
    uint64_t reserved[8];
} bake_fibre;

/* Returns a blonde fibre. */
bake_fibre bake_fibre_defaults(void);

/* Sets the absorption from the amounts of the brown pigment and the red one. Brown hair has about
 * 1.3 and 0.2, and black 8 and 0. Returns false if `fibre` is NULL, or if the absorption that it
 * set is out of range; bake_hair_tables then refuses the fibre. */
bool bake_fibre_set_melanin(bake_fibre *fibre, float eumelanin, float pheomelanin);

/* Sets the absorption so that `color` is what is left of white light that passes squarely through
 * the fibre, at its present ior. The colour is linear RGB, and is clamped to [0, 1]. Returns false
 * if a pointer is NULL, the colour is not finite, or the ior is not a number from 1 up; the
 * absorption is then NaN, which bake_hair_tables refuses. */
bool bake_fibre_set_color(bake_fibre *fibre, const float color[3]);

/* How x runs across the azimuthal tables, for the angle phi around the fibre: (cos phi + 1) / 2 for
 * COS, and 1 - phi / pi for LINEAR. */
typedef enum bake_phi_axis { BAKE_PHI_COS, BAKE_PHI_LINEAR } bake_phi_axis;

typedef struct bake_hair_options {
    /* The side of each table in texels, 2 to BAKE_MAX_HAIR_SIZE. Default: 512. */
    uint32_t size;
    /* Default: BAKE_PHI_COS. */
    bake_phi_axis phi_axis;
    bake_run run;
    uint64_t reserved[8];
} bake_hair_options;

/* Returns the default options. */
bake_hair_options bake_hair_defaults(void);

/* Makes one RGBA image of three square tables, one below the other: M for all the lobes, N for TT
 * and R, and N for TRT. bake-formats(5) gives their axes and channels.
 *
 * Allocates the texels; free them with bake_image_free. Fails with USAGE if an option or a member
 * of the fibre is out of range. */
bool bake_hair_tables(bake_image *tables, const bake_fibre *fibre, const bake_hair_options *options,
                      bake_error *err);

/* Hairs as polylines, in the scalp's units. */
typedef struct bake_strands {
    /* The number of strands, and of points in all of them together. */
    uint32_t strand_count, point_count;
    /* The first so many strands are control hairs, which the others were blended from; 0 if that is
     * not known. */
    uint32_t control_count;
    /* The index of each strand's first point, and then point_count. */
    uint32_t *starts;
    /* xyz for each point. A strand runs from its root to its tip. */
    float *points;
    /* The diameter of every strand, unless `thicknesses` is not NULL. */
    float thickness;
    /* The diameter at each point, or NULL. */
    float *thicknesses;
    uint64_t reserved[8];
} bake_strands;

/* Frees the arrays of strands that the library made, and zeroes the struct. Accepts NULL. */
void bake_strands_free(bake_strands *strands);

typedef struct bake_groom_options {
    /* The number of control hairs, which are grown; 1 to 65536. Default: 762. */
    uint32_t control_count;
    /* The number of strands, the control hairs included, and so at least control_count. The rest
     * are blended from the control hairs near them. Default: 4096. */
    uint32_t strand_count;
    /* The number of points on each strand, 2 to 1024. Default: 31. */
    uint32_t point_count;
    /* Picks the random roots and lengths. Default: 0. */
    uint32_t seed;
    /* A hair's length and diameter, in the scalp's units. The default, 0, suits each to the scalp's
     * size. */
    float length, thickness;
    /* The number of turns from root to tip, from 0 up. Default: 0. */
    float curl;
    /* The pull towards -y: from 0, where hair stands straight out, to 1, where it hangs. Default:
     * 1. */
    float droop;
    /* The direction that the roots are combed in, of any length. The default, zero, is no
     * combing. */
    float comb[3];
    bake_run run;
    uint64_t reserved[8];
} bake_groom_options;

/* Returns the default options. */
bake_groom_options bake_groom_defaults(void);

/* Grows hair on `scalp`, along its normals or, where it has none, those of its faces. The hair is
 * kept outside a rounded shape that is fitted to `head`, which may be the scalp itself. The points
 * have the scalp's origin added.
 *
 * Allocates the arrays of `strands`; free them with bake_strands_free. Fails as mesh.h says for a
 * faulty mesh; with USAGE if an option is out of range; with UNSUPPORTED if the scalp has no area
 * or the head no triangles; and with OVER_LIMIT for more than 2^28 points in all. */
bool bake_groom(bake_strands *strands, const bake_mesh *scalp, const bake_mesh *head,
                const bake_groom_options *options, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
