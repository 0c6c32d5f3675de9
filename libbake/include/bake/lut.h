/* Lookup tables for shaders, each of a function that is too costly to work out for every pixel. x
 * and y run from 0 to 1, and y grows with the row. bake-formats(5) gives each table's axes and
 * channels in full. */
#ifndef BAKE_LUT_H
#define BAKE_LUT_H

#include <bake/image.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum bake_lut_kind {
    /* The split sum's BRDF term, by n.v and roughness: the scale of f0, the bias, and sheen. */
    BAKE_LUT_DFG,
    /* The colour of a paint that shifts with the angles, by n.l and n.h. */
    BAKE_LUT_PAINT,
    /* How a surface ages, by its reveal time and the time: rust, its age, and the blister. */
    BAKE_LUT_RUST,
    /* How much two spherical caps overlap. It has three axes, as a column of `size` squares. */
    BAKE_LUT_CAPS
} bake_lut_kind;

/* A lobe of reflection, color * (cxy (l.x v.x + l.y v.y) + cz l.z v.z)^exponent, for the directions
 * l to the light and v to the eye, about the normal z (Lafortune et al. 1997). */
typedef struct bake_paint_lobe {
    /* cxy and cz are from -10 to 10. The exponent is from 0, which is diffuse, to 100,000. */
    float cxy, cz, exponent;
    /* Linear RGB, neither negative nor black. */
    float color[3];
} bake_paint_lobe;

/* A colour that the paint has at one place in the table. Between stops the colours are blended. */
typedef struct bake_paint_stop {
    /* The cosines of the light and of the half vector with the normal, each from 0 to 1. */
    float n_dot_l, n_dot_h;
    /* Linear RGB, neither negative nor black. */
    float color[3];
} bake_paint_stop;

typedef struct bake_lut_options {
    bake_lut_kind kind;
    /* The texels along each axis: 2 to 4096, and for caps 2 to 128. The default is 128; 64 for
     * paint, and 32 for caps. */
    uint32_t size;
    /* For DFG: whether to give Filament's channels for multiple scattering, with the bias in R and
     * scale + bias in G. Default: false. */
    bool multiscatter;
    /* For PAINT: an array of lobe_count lobes or one of stop_count stops, but not both. The
     * default, neither, is a green that turns violet. */
    const bake_paint_lobe *lobes;
    const bake_paint_stop *stops;
    uint32_t lobe_count, stop_count;
    /* For RUST: how long it takes to come through, and how long blisters grow before that, in the
     * table's time from 0 to 1. Both are above 0. Defaults: 0.05 and 0.25. */
    float fade, lead;
    bake_run run;
    uint64_t reserved[8];
} bake_lut_options;

/* Returns the default options for a kind of table. */
bake_lut_options bake_lut_defaults(bake_lut_kind kind);

/* Makes the table as an RGB image.
 *
 * Allocates its texels; free them with bake_image_free. Fails with USAGE if an option, a lobe or a
 * stop is out of range. */
bool bake_lut(bake_image *table, const bake_lut_options *options, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
