/* The colour of a paint that shifts with the angles, without its intensity. */
#include "core/error.h"
#include "lut/functions.h"

enum { TURNS = 64 };

/* Green in the mirror direction, blue beside it, and violet at a slant or far from it. */
static const bake_paint_lobe usual_lobes[] = {{-0.5F, 1, 5, {0.03F, 1, 0.42F}},
                                              {-0.3F, 1, 1.5F, {0, 0.04F, 0.15F}},
                                              {-1, 0.5F, 4, {0.2F, 0.01F, 0.45F}},
                                              {0, 0, 0, {0.008F, 0.001F, 0.016F}}};

static bool is_colour(const float colour[3]) {
    return colour[0] >= 0 && colour[1] >= 0 && colour[2] >= 0 &&
           isfinite(colour[0] + colour[1] + colour[2]) && colour[0] + colour[1] + colour[2] > 0;
}

bool bake_paint_check(const bake_lut_options *options, bake_error *err) {
    if ((options->lobe_count && !options->lobes) || (options->stop_count && !options->stops)) {
        return BAKE_FAIL(err, USAGE, "lobes or stops are NULL, but their count is not 0");
    }
    for (uint32_t i = 0; i < options->lobe_count; i++) {
        const bake_paint_lobe *l = &options->lobes[i];
        if (!(fabsf(l->cxy) <= 10 && fabsf(l->cz) <= 10 && l->exponent >= 0 &&
              l->exponent <= 1e5F && is_colour(l->color))) {
            return BAKE_FAIL(err, USAGE,
                             "lobe %u needs CXY and CZ from -10 to 10, an exponent from 0 to "
                             "100000, and a colour that is neither negative nor black",
                             i + 1);
        }
    }
    for (uint32_t i = 0; i < options->stop_count; i++) {
        const bake_paint_stop *s = &options->stops[i];
        if (!(s->n_dot_l >= 0 && s->n_dot_l <= 1 && s->n_dot_h >= 0 && s->n_dot_h <= 1 &&
              is_colour(s->color))) {
            return BAKE_FAIL(err, USAGE,
                             "stop %u needs NL and NH from 0 to 1, and a colour that is neither "
                             "negative nor black",
                             i + 1);
        }
    }
    return !options->lobe_count || !options->stop_count ||
           BAKE_FAIL(err, USAGE, "give lobes or stops, not both");
}

static vec3 without_intensity(vec3 c) {
    return vec3_scale(c, 1 / fmax(c.x, fmax(c.y, c.z)));
}

/* Shepard's weights, which give each stop its own colour. */
static vec3 blend_stops(const bake_lut_options *o, double n_dot_l, double n_dot_h) {
    vec3 sum = {0, 0, 0};
    for (const bake_paint_stop *s = o->stops; s < o->stops + o->stop_count; s++) {
        const double squared =
            pow(n_dot_l - (double)s->n_dot_l, 2) + pow(n_dot_h - (double)s->n_dot_h, 2);
        sum = vec3_madd(sum, without_intensity(vec3_load(s->color)), 1 / (squared + 1e-12));
    }
    return sum;
}

/* The mean over every way that the half vector can turn about the normal while the eye stays above
 * the surface; or the nearest to that, where there is none. A lobe of a high exponent underflows,
 * so the sum is kept as a part of its largest term. */
static vec3 average_lobes(const bake_paint_lobe *lobes, size_t count, double n_dot_l,
                          double n_dot_h) {
    const double sines[2] = {sqrt(1 - n_dot_l * n_dot_l), sqrt(1 - n_dot_h * n_dot_h)};
    const double edge = n_dot_l * (0.5 / fmax(n_dot_h, 1e-9) - n_dot_h);
    const double arc = acos(bake_clamp(edge / fmax(sines[0] * sines[1], 1e-12), -1, 1));
    vec3 sum = {0, 0, 0};
    double largest = -1e300;
    for (int turn = 0; turn < TURNS; turn++) {
        const double cosine = cos(arc * (turn + 0.5) / TURNS);
        const double l_dot_h = n_dot_l * n_dot_h + sines[0] * sines[1] * cosine;
        const double normal_part = n_dot_l * (2 * l_dot_h * n_dot_h - n_dot_l);
        const double flat_part = 2 * l_dot_h * l_dot_h - 1 - normal_part;
        for (const bake_paint_lobe *l = lobes; l < lobes + count; l++) {
            const double base = (double)l->cxy * flat_part + (double)l->cz * normal_part;
            const double power = (double)l->exponent * log(fmax(base, 1e-30));
            sum = vec3_madd(vec3_scale(sum, exp(fmin(largest - power, 0))), vec3_load(l->color),
                            exp(fmin(power - largest, 0)));
            largest = fmax(largest, power);
        }
    }
    return sum;
}

vec3 bake_paint_at(const bake_lut_options *options, double n_dot_l, double n_dot_h) {
    const bake_lut_options *o = options;
    return without_intensity(
        o->stop_count ? blend_stops(o, n_dot_l, n_dot_h)
                      : average_lobes(o->lobe_count ? o->lobes : usual_lobes,
                                      o->lobe_count ? o->lobe_count : BAKE_COUNT_OF(usual_lobes),
                                      n_dot_l, n_dot_h));
}
