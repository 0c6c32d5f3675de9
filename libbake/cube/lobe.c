#include "cube/lobe.h"

/* At 0 the sheen lobe is a ring of no width. */
#define MIN_SHEEN_ROUGHNESS 0.07F
/* A lobe narrower than this, in radians, is a mirror. */
#define MIN_WIDTH 1e-3F

typedef struct derivatives {
    double value, first, second;
} derivatives;

/* The weight is c g(x), with c = 1 - x; the derivatives of g are multiples of g. */
static derivatives weight_at(const bake_lobe *lobe, double x) {
    const double p = (double)lobe->parameter;
    const double c = 1 - x;
    const double g = (double)bake_lobe_weight(lobe->filter, lobe->parameter, (float)x, 0) / c;
    double first = (1 - p) / c;
    double second = first * (2 - p) / c;
    if (lobe->filter == BAKE_FILTER_GGX) {
        first = -2 * p / (1 + p * x);
        second = 1.5 * first * first;
    } else if (lobe->filter == BAKE_FILTER_SHEEN) {
        first = p / x;
        second = first * (p - 1) / x;
    }
    return (derivatives){c * g, g * (c * first - 1), g * (c * second - 2 * first)};
}

static bake_lobe_bound larger(bake_lobe_bound a, bake_lobe_bound b) {
    return (bake_lobe_bound){BAKE_MAX(a.slope, b.slope), BAKE_MAX(a.bend, b.bend)};
}

void bake_lobe_tabulate(bake_lobe *lobe) {
    const double step = (double)BAKE_HORIZON / BAKE_LOBE_STEPS;
    double integral = 0;
    for (size_t i = 0; i < BAKE_LOBE_STEPS; i++) {
        const double chord = ((double)i + 0.5) * step;
        const double x = chord * chord / 2;
        const derivatives w = weight_at(lobe, x);
        integral += 2 * BAKE_PI * w.value * chord * step;
        lobe->kink = (float)fabs(w.first);
        lobe->beyond[i] = (bake_lobe_bound){(float)(fabs(w.first) * chord),
                                            (float)(fabs(w.second) * x * (2 - x) / 2)};
        lobe->within[i] = larger(lobe->beyond[i], i ? lobe->within[i - 1] : lobe->beyond[i]);
    }
    for (size_t i = BAKE_LOBE_STEPS - 1; i-- > 0;) {
        lobe->beyond[i] = larger(lobe->beyond[i], lobe->beyond[i + 1]);
    }
    lobe->integral = (float)integral;
}

void bake_lobe_init(bake_lobe *lobe, bake_filter filter, float roughness, float exponent) {
    lobe->filter = filter == BAKE_FILTER_DIFFUSE ? BAKE_FILTER_GGX : filter;
    lobe->width = 0;
    if (lobe->filter == BAKE_FILTER_GGX) {
        const float alpha = filter == BAKE_FILTER_DIFFUSE ? 1 : roughness * roughness;
        lobe->width = 2 * alpha >= MIN_WIDTH ? 2 * alpha : 0;
        lobe->parameter = lobe->width > 0 ? (1 - alpha * alpha) / (2 * alpha * alpha) : 0;
    } else if (filter == BAKE_FILTER_SHEEN) {
        const float least = BAKE_MAX(roughness, MIN_SHEEN_ROUGHNESS);
        lobe->parameter = 1 / (2 * least * least);
        lobe->width = least * least;
    } else if (filter == BAKE_FILTER_PHONG) {
        lobe->parameter = exponent;
        lobe->width = 1 / sqrtf(exponent);
    }
}
