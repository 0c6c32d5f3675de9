#include "hair/fibre.h"

#include "core/error.h"

#include <stdio.h>

#define DEGREE ((float)(BAKE_PI / 180))

enum { MAX_ABSORPTION = 99 };

/* The middles of the ranges that Marschner et al. give, and their ratios between the lobes. */
bake_fibre bake_fibre_defaults(void) {
    bake_fibre fibre = {.ior = 1.55F,
                        .shift_radians = {-7.5F * DEGREE, 3.75F * DEGREE, 11.25F * DEGREE},
                        .width_radians = {7.5F * DEGREE, 3.75F * DEGREE, 15 * DEGREE},
                        .strength = {1, 1, 1},
                        .eccentricity = 1,
                        .glint_radians = 10 * DEGREE,
                        .blur_radians = 2 * DEGREE};
    bake_fibre_set_melanin(&fibre, 0.2F, 0.25F);
    return fibre;
}

static bool has_sound_absorption(const bake_fibre *fibre) {
    bool is_sound = true;
    for (size_t c = 0; c < 3; c++) {
        is_sound &= fibre->absorption[c] >= 0 && fibre->absorption[c] <= MAX_ABSORPTION;
    }
    return is_sound;
}

/* The pigments' absorptions are those of d'Eon et al. 2011. */
bool bake_fibre_set_melanin(bake_fibre *fibre, float eumelanin, float pheomelanin) {
    if (!fibre) {
        return false;
    }
    const float pigments[3][2] = {{0.419F, 0.187F}, {0.697F, 0.4F}, {1.37F, 1.05F}};
    for (size_t c = 0; c < 3; c++) {
        fibre->absorption[c] = eumelanin * pigments[c][0] + pheomelanin * pigments[c][1];
    }
    return has_sound_absorption(fibre);
}

static double passed(bake_fibre fibre, double absorption) {
    fibre.absorption[0] = (float)absorption;
    const bake_fan fan = bake_fan_of(&fibre, BAKE_LOBE_TT, 1, 1);
    return bake_fan_total(&fan).x;
}

/* A caller who ignores a failure here is refused by bake_hair_tables, as the absorption is NaN. */
bool bake_fibre_set_color(bake_fibre *fibre, const float color[3]) {
    if (!fibre) {
        return false;
    }
    if (!color || !isfinite(color[0] + color[1] + color[2] + fibre->ior) || fibre->ior < 1) {
        fibre->absorption[0] = fibre->absorption[1] = fibre->absorption[2] = NAN;
        return false;
    }
    bake_fibre probe = bake_fibre_defaults();
    probe.ior = fibre->ior;
    const double clear = passed(probe, 0);
    for (size_t c = 0; c < 3; c++) {
        double absorption = 0;
        for (int bit = 5; bit > -22; bit--) {
            const double more = absorption + ldexp(1, bit);
            absorption = passed(probe, more) >= (double)color[c] * clear ? more : absorption;
        }
        fibre->absorption[c] = (float)absorption;
    }
    return true;
}

bool bake_fibre_check(const bake_fibre *fibre, bake_error *err) {
    const struct {
        const char *name;
        const float *values;
        size_t count;
        float unit, least, most;
    } members[] = {{"ior", &fibre->ior, 1, 1, 1.001F, 3},
                   {"absorption", fibre->absorption, 3, 1, 0, MAX_ABSORPTION},
                   {"shift", fibre->shift_radians, 3, DEGREE, -30, 30},
                   {"width", fibre->width_radians, 3, DEGREE, 0.5F, 60},
                   {"strength", fibre->strength, 3, 1, 0, 10},
                   {"eccentricity", &fibre->eccentricity, 1, 1, 0.75F, 1},
                   {"glint", &fibre->glint_radians, 1, DEGREE, 0.25F, 60},
                   {"blur", &fibre->blur_radians, 1, DEGREE, 0.25F, 60}};
    for (size_t m = 0; m < BAKE_COUNT_OF(members); m++) {
        for (size_t i = 0; i < members[m].count; i++) {
            const float value = members[m].values[i] / members[m].unit;
            if (!(isfinite(value) && value >= members[m].least - 1e-6F * fabsf(value) &&
                  value <= members[m].most * 1.000001F)) {
                char given[32] = "";
                if (!isnan(value)) {
                    (void)snprintf(given, sizeof given, ", not %g", (double)value);
                }
                return BAKE_FAIL(err, USAGE, "%s must be from %g to %g%s%s", members[m].name,
                                 (double)members[m].least, (double)members[m].most,
                                 members[m].unit == 1 ? "" : " degrees", given);
            }
        }
    }
    return fibre->model <= BAKE_HAIR_DEON || BAKE_FAIL(err, USAGE, "no such model");
}
