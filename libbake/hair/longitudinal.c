#include "hair/fibre.h"

#include "core/parallel.h"

enum { TOTAL_STEPS = 64, MOST_SLOPE = 12 };

/* exp(-x) I0(x), by its series, and for large x by its asymptotic one. */
static double scaled_bessel(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-7 * sum && (x < 12 || k < 8); k++) {
        term *= x < 12 ? x * x / (4.0 * k * k) : (2.0 * k - 1) * (2.0 * k - 1) / (8 * k * x);
        sum += term;
    }
    return x < 12 ? sum * exp(-x) : sum / sqrt(2 * BAKE_PI * x);
}

/* Widths and shifts are of the half angle, in both models. Each integrates to 1 over theta_r: the
 * Gaussian as it is, and d'Eon's with cos theta_r. */
static double lobe_at(const bake_fibre *fibre, size_t lobe, double theta_i, double theta_r) {
    const double shift = 2 * (double)fibre->shift_radians[lobe];
    const double width = 2 * (double)fibre->width_radians[lobe];
    const double off = (theta_i + theta_r - shift) / width;
    if (fibre->model == BAKE_HAIR_MARSCHNER) {
        return exp(-off * off / 2) / (width * sqrt(2 * BAKE_PI));
    }
    const double variance = width * width;
    const double across = fabs(cos(theta_i - shift)) * cos(theta_r);
    const double exponent = (across - sin(theta_i - shift) * sin(theta_r) - 1) / variance;
    return exponent < -30 ? 0
                          : scaled_bessel(across / variance) * exp(exponent) /
                                (variance * -expm1(-2 / variance));
}

double bake_hair_geometry(bake_hair_model model, double theta_i, double theta_r) {
    const double cosine = cos((theta_r - theta_i) / 2);
    return model == BAKE_HAIR_DEON ? 1 : cos(theta_i) / fmax(cosine * cosine, 1e-4);
}

typedef struct balancing {
    bake_longitudinal *m;
    /* Of a clear fibre, over |theta_d| from 0 to pi/2. */
    double totals[TOTAL_STEPS + 1][BAKE_HAIR_LOBES];
} balancing;

static void sum_clear_fibre(void *context, size_t step) {
    balancing *b = context;
    const bake_fibre clear = {
        .ior = b->m->fibre.ior, .eccentricity = 1, .glint_radians = 1, .blur_radians = 1};
    for (bake_hair_lobe lobe = BAKE_LOBE_R; lobe < BAKE_HAIR_LOBES; lobe++) {
        const bake_fan fan =
            bake_fan_of(&clear, lobe, cos(BAKE_PI / 2 * (double)step / TOTAL_STEPS), 1);
        b->totals[step][lobe] = bake_fan_total(&fan).x;
    }
}

static double blend_steps(const double *values, size_t stride, size_t steps, double fraction) {
    const double place = bake_clamp(fraction, 0, 1) * (double)steps;
    const size_t step = BAKE_MIN((size_t)place, steps - 1);
    return values[step * stride] +
           (place - (double)step) * (values[(step + 1) * stride] - values[step * stride]);
}

/* Shifted lobes break the balance between R and the rest, the more so as light grazes. So does
 * Marschner's 1 / cos^2 theta_d, which holds only on the cone of reflection. Marschner's term is
 * the same both ways, and is summed over where the light comes from; d'Eon's over where it goes. */
static double albedo_at(const balancing *b, double theta, double looked_up) {
    const bake_fibre *fibre = &b->m->fibre;
    double albedo = 0;
    for (size_t lobe = 0; lobe < BAKE_HAIR_LOBES; lobe++) {
        const int count = (int)fmax(BAKE_PI / (double)fibre->width_radians[lobe] * 2, 64);
        for (int i = 0; i < count; i++) {
            const double other = BAKE_PI * ((i + 0.5) / count - 0.5);
            albedo += lobe_at(fibre, lobe, looked_up, other) *
                      bake_hair_geometry(fibre->model, other, theta) * cos(other) *
                      blend_steps(&b->totals[0][lobe], BAKE_HAIR_LOBES, TOTAL_STEPS,
                                  fabs(other - theta) / BAKE_PI) *
                      BAKE_PI / count;
        }
    }
    return albedo;
}

static double theta_of(size_t step) {
    return BAKE_PI * ((double)step / BAKE_EXCESS_STEPS - 0.5);
}

/* Where a table of the default size has its last texel, and a little before. */
static double within_table(double theta) {
    return bake_clamp(theta, -1.49, 1.49);
}

static void sum_albedo(void *context, size_t step) {
    const balancing *b = context;
    const double theta = theta_of(step);
    const double clamped = within_table(theta);
    /* Each a little more, for what lies between the steps and between the texels. */
    b->m->excess[step] = fmax(fmax(1.003 * albedo_at(b, theta, theta), 1),
                              clamped == theta ? 0 : 1.03 * albedo_at(b, theta, clamped));
}

/* The excess soars in the last few degrees, where a table over sin theta has no texels. So it is
 * raised until it is level there, and its logarithm has a bounded slope over that axis. */
static void ease_excess(double excess[BAKE_EXCESS_STEPS + 1]) {
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t i = 1; i <= BAKE_EXCESS_STEPS; i++) {
            const size_t step = pass ? BAKE_EXCESS_STEPS - i : i;
            const double apart =
                sin(within_table(theta_of(i))) - sin(within_table(theta_of(i - 1)));
            excess[step] =
                fmax(excess[step], excess[pass ? step + 1 : step - 1] * exp(-MOST_SLOPE * apart));
        }
    }
}

void bake_longitudinal_init(bake_longitudinal *m, const bake_fibre *fibre, const bake_run *run) {
    balancing b = {m};
    m->fibre = *fibre;
    bake_parallel_for(run, TOTAL_STEPS + 1, sum_clear_fibre, &b);
    bake_parallel_for(run, BAKE_EXCESS_STEPS + 1, sum_albedo, &b);
    ease_excess(m->excess);
}

void bake_longitudinal_at(double out[BAKE_HAIR_LOBES], const bake_longitudinal *m, double theta_i,
                          double theta_r) {
    double excess = blend_steps(m->excess, 1, BAKE_EXCESS_STEPS, theta_i / BAKE_PI + 0.5);
    if (m->fibre.model == BAKE_HAIR_MARSCHNER) {
        excess =
            fmax(excess, blend_steps(m->excess, 1, BAKE_EXCESS_STEPS, theta_r / BAKE_PI + 0.5));
    }
    for (size_t lobe = 0; lobe < BAKE_HAIR_LOBES; lobe++) {
        out[lobe] =
            (double)m->fibre.strength[lobe] * lobe_at(&m->fibre, lobe, theta_i, theta_r) / excess;
    }
}
