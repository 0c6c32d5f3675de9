/* A trefoil knot of twisted rope: smooth, and shading itself everywhere. */
#include "samples/samples.h"

enum { PIECES = 6, STRANDS = 3, TWISTS = 6 };

static vec3 trefoil(double angle) {
    return (vec3){sin(angle) + 2 * sin(2 * angle), cos(angle) - 2 * cos(2 * angle),
                  -1.1 * sin(3 * angle)};
}

/* a is the number of the piece. The grid twists with the strands, so that edges follow the grooves.
 */
static vec3 rope(const patch *p, double u, double v) {
    const double along = 2 * BAKE_PI * fmod((p->a + v) / PIECES, 1);
    const double around = 2 * BAKE_PI * fmod(u, 1) - TWISTS * along;
    const vec3 tangent = vec3_unit(vec3_sub(trefoil(along + 1e-4), trefoil(along - 1e-4)));
    const vec3 side = vec3_unit(vec3_cross(tangent, (vec3){0, 0, 1}));
    const double radius = 0.42 + 0.26 * sqrt(0.51 + 0.5 * cos(2 * BAKE_PI * STRANDS * u));
    const vec3 outwards =
        vec3_madd(vec3_scale(side, cos(around)), vec3_cross(tangent, side), sin(around));
    return vec3_scale(vec3_madd(trefoil(along), outwards, radius), 0.25);
}

void make_knot(patch_list *list) {
    for (int piece = 0; piece < PIECES; piece++) {
        add_patch(list, (patch){"knot", rope, 48, 48, .a = piece});
    }
}
