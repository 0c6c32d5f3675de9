#include "compare/compare.h"

#include "core/image.h"

double bake_difference_at(const bake_image *a, const bake_image *b, bake_measure measure,
                          size_t texel) {
    const float *first = bake_texel(a, texel, 0) + measure.channel;
    const float *second = bake_texel(b, texel, 0) + measure.channel;
    if (!measure.is_direction) {
        const double unit = measure.relative ? (double)fmaxf(fabsf(*first), fabsf(*second)) : 1;
        return *first == *second ? 0 : fabs((double)*first - (double)*second) / unit;
    }
    const double zero = (double)measure.direction_zero;
    const vec3 u = vec3_sub(vec3_load(first), (vec3){zero, zero, zero});
    const vec3 v = vec3_sub(vec3_load(second), (vec3){zero, zero, zero});
    /* No direction at all is as far from a direction as can be. */
    if ((vec3_dot(u, u) == 0) != (vec3_dot(v, v) == 0)) {
        return 180;
    }
    return vec3_angle(u, v) * 180 / BAKE_PI;
}

bake_spread bake_difference(const bake_image *a, const bake_image *b, bake_measure measure,
                            const float *weights) {
    const size_t count = (size_t)a->width * a->height;
    bake_spread spread = {0};
    double squares = 0;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        const double difference = bake_difference_at(a, b, measure, i);
        if (!isfinite(difference)) {
            spread.first_invalid = spread.invalid_count++ ? spread.first_invalid : i;
            continue;
        }
        const double weight = weights ? (double)weights[i] : 1;
        squares += weight * difference * difference;
        total += weight;
        if (difference > spread.max && weight > 0) {
            spread.max = difference;
            spread.worst = i;
        }
    }
    spread.rms = total > 0 ? sqrt(squares / total) : 0;
    return spread;
}
