#include "cube/lobe.h"

/* At 0 the sheen lobe is a ring of no width. */
#define MIN_SHEEN_ROUGHNESS 0.07F
/* A lobe narrower than this, in radians, is a mirror. */
#define MIN_WIDTH 1e-3F

enum { ORDERS = 5 };

/* Fills w with the weight and its derivatives in x. The weight is c g(x), with c = 1 - x, and each
 * derivative of g is a multiple of the one before. */
static void differentiate(double w[ORDERS], const bake_lobe *lobe, double x) {
    const double p = (double)lobe->parameter;
    const double c = 1 - x;
    w[0] = (double)bake_lobe_weight(lobe->filter, lobe->parameter, (float)x, 0);
    double g = w[0] / c;
    for (int n = 1; n < ORDERS; n++) {
        double ratio = (n - p) / c;
        if (lobe->filter == BAKE_FILTER_GGX) {
            ratio = -(n + 1) * p / (1 + p * x);
        } else if (lobe->filter == BAKE_FILTER_SHEEN) {
            ratio = (p + 1 - n) / x;
        }
        w[n] = g * (c * ratio - n);
        g *= ratio;
    }
}

/* By the chain rule, on the circle through the lobe's axis and on the one at right angles to it. */
static double fourth_derivative(const double w[ORDERS], double x) {
    const double c = 1 - x;
    const double squared_sine = x * (2 - x);
    const double across = 3 * w[2] * c * c - w[1] * c;
    const double along = across + squared_sine * (w[4] * squared_sine + 6 * w[3] * c - 4 * w[2]);
    return BAKE_MAX(fabs(across), fabs(along));
}

void bake_lobe_tabulate(bake_lobe *lobe) {
    const double step = (double)BAKE_HORIZON / BAKE_LOBE_STEPS;
    double integral = 0;
    for (size_t i = 0; i < BAKE_LOBE_STEPS; i++) {
        const double chord = ((double)i + 0.5) * step;
        const double x = chord * chord / 2;
        double w[ORDERS];
        differentiate(w, lobe, x);
        integral += 2 * BAKE_PI * w[0] * chord * step;
        lobe->kink = (float)fabs(w[1]);
        lobe->beyond[i] =
            (bake_four){(float)(fabs(w[1]) * chord), (float)(fabs(w[2]) * x * (2 - x) / 2),
                        (float)fourth_derivative(w, x)};
        lobe->within[i] = bake_four_max(lobe->beyond[i], i ? lobe->within[i - 1] : lobe->beyond[i]);
    }
    for (size_t i = BAKE_LOBE_STEPS - 1; i-- > 0;) {
        lobe->beyond[i] = bake_four_max(lobe->beyond[i], lobe->beyond[i + 1]);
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
