/* How a surface gives way, from the time at which its reveal map says that it does. */
#include "lut/functions.h"

static double ease(double passed, double span) {
    const double t = bake_clamp(passed / fmax(span, 1e-9), 0, 1);
    return t * t * (3 - 2 * t);
}

/* No blister starts before time 0, when all is new. */
vec3 bake_rust_at(const bake_lut_options *options, double reveal, double time) {
    const double start = fmax(reveal - (double)options->lead, 0);
    return (vec3){ease(time - reveal, (double)options->fade),
                  bake_clamp((time - reveal) / fmax(1 - reveal, 1e-9), 0, 1),
                  ease(time - start, fmax(reveal - start, (double)options->fade))};
}
