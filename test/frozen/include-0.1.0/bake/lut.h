/* Lookup tables for shaders. bake-formats(5) gives their axes and channels. */
#ifndef BAKE_LUT_H
#define BAKE_LUT_H

#include <bake/image.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum bake_lut_kind {
    BAKE_LUT_DFG,
    BAKE_LUT_PAINT,
    BAKE_LUT_RUST,
    BAKE_LUT_CAPS
} bake_lut_kind;

/* color * (cxy (l.x v.x + l.y v.y) + cz l.z v.z)^exponent, about the normal z (Lafortune et al.
 * 1997). An exponent of 0 makes it diffuse. */
typedef struct bake_paint_lobe {
    float cxy, cz, exponent;
    float color[3];
} bake_paint_lobe;

typedef struct bake_paint_stop {
    float n_dot_l, n_dot_h;
    float color[3];
} bake_paint_stop;

typedef struct bake_lut_options {
    bake_lut_kind kind;
    /* From 2 to 4096, and for caps to 128. The default is 128; 64 for paint, and 32 for caps. */
    uint32_t size;
    /* dfg: Filament's channels for multiple scattering. */
    bool multiscatter;
    /* paint: lobes or stops. With neither, a green that turns violet. */
    const bake_paint_lobe *lobes;
    const bake_paint_stop *stops;
    uint32_t lobe_count, stop_count;
    /* rust: how long it takes to come through, and how long blisters grow before that. Above 0;
     * the defaults are 0.05 and 0.25. */
    float fade, lead;
    bake_run run;
    uint64_t reserved[8];
} bake_lut_options;

bake_lut_options bake_lut_defaults(bake_lut_kind kind);

/* Makes an RGB image. Keeps no pointer. */
bool bake_lut(bake_image *table, const bake_lut_options *options, bake_error *err);

#ifdef __cplusplus
}
#endif

#endif
