/* How far apart two images of the same size are, and a picture of where. */
#ifndef BAKE_COMPARE_COMPARE_H
#define BAKE_COMPARE_COMPARE_H

#include "core/maths.h"

#include <bake/image.h>

/* Over the texels where the measure is a finite number. */
typedef struct bake_spread {
    double max;
    double rms;
    /* The first texel with the maximum. */
    size_t worst;
    /* The other texels, and the first of them. */
    size_t invalid_count;
    size_t first_invalid;
} bake_spread;

/* One thing to compare: a channel, or three in a row that are a direction. */
typedef struct bake_measure {
    uint32_t channel;
    bool is_direction;
    /* A direction is its channels less this. */
    float direction_zero;
    /* A channel's difference is divided by the larger of the two values. */
    bool relative;
} bake_measure;

/* The absolute difference, or the angle in degrees. Equal infinities differ by 0, NaN by NaN. */
double bake_difference_at(const bake_image *a, const bake_image *b, bake_measure measure,
                          size_t texel);

/* weights, one for each texel, may be NULL. They weigh the rms, and a texel of weight 0 is left
 * out. */
bake_spread bake_difference(const bake_image *a, const bake_image *b, bake_measure measure,
                            const float *weights);

typedef struct bake_heat_scale {
    double white;
    bool relative;
} bake_heat_scale;

/* Makes an RGB picture of each texel's largest difference, from black through red and yellow to
 * white. What is not a finite number is cyan. */
bool bake_heat_map(bake_image *heat, const bake_image *a, const bake_image *b,
                   bake_heat_scale scale, bake_error *err);

/* The same for the vertices of a mesh, whose x, y and z start at position_channel: dots on grey,
 * seen from the front, the side and above. */
bool bake_heat_views(bake_image *heat, const bake_image *a, const bake_image *b,
                     uint32_t position_channel, bake_heat_scale scale, bake_error *err);

#endif
