#include "hair/controls.h"

#include "core/error.h"

#include <stdlib.h>

enum { LAST = BAKE_CONTROL_POINTS - 1 };

double bake_control_place(size_t point) {
    const double even = (double)point / LAST;
    return even * (0.25 + 0.75 * even);
}

/* Adds a point's tangent: that of the chord between its neighbours. */
static void add_tangent(double weights[BAKE_CONTROL_POINTS], size_t point, double share) {
    const size_t before = point ? point - 1 : 0;
    const size_t after = BAKE_MIN(point + 1, LAST);
    share /= bake_control_place(after) - bake_control_place(before);
    weights[before] -= share;
    weights[after] += share;
}

/* A cubic Bezier segment, whose inner points lie a third of the way along the tangents. */
void bake_control_weights(double weights[BAKE_CONTROL_POINTS], double place) {
    size_t first = 0;
    for (size_t i = 0; i < BAKE_CONTROL_POINTS; i++) {
        weights[i] = 0;
        first = i < LAST && bake_control_place(i) <= place ? i : first;
    }
    const double span = bake_control_place(first + 1) - bake_control_place(first);
    const double t = (place - bake_control_place(first)) / span;
    const double s = 1 - t;
    weights[first] = s * s * s + 3 * s * s * t;
    weights[first + 1] = t * t * t + 3 * s * t * t;
    add_tangent(weights, first, s * s * t * span);
    add_tangent(weights, first + 1, -s * t * t * span);
}

vec3 bake_control_at(const bake_control *control, const double weights[BAKE_CONTROL_POINTS]) {
    vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < BAKE_CONTROL_POINTS; i++) {
        sum = vec3_madd(sum, control->points[i], weights[i]);
    }
    return sum;
}

/* A weight falls to 0 as its hair becomes the fourth nearest, so the blend has no steps. */
bake_triple bake_triple_at(vec3 root, const bake_control *controls, uint32_t count) {
    uint32_t nearest[4] = {0};
    double squares[4] = {HUGE_VAL, HUGE_VAL, HUGE_VAL, HUGE_VAL};
    for (uint32_t i = 0; i < count; i++) {
        const vec3 offset = vec3_sub(controls[i].points[0], root);
        const double squared = vec3_dot(offset, offset);
        for (size_t rank = 4; rank-- > 0 && squared < squares[rank];) {
            if (rank < 3) {
                nearest[rank + 1] = nearest[rank];
                squares[rank + 1] = squares[rank];
            }
            nearest[rank] = i;
            squares[rank] = squared;
        }
    }
    bake_triple triple = {{nearest[0], nearest[1], nearest[2]}};
    double total = 0;
    for (size_t i = 0; i < 3; i++) {
        triple.weights[i] =
            squares[0] > 0 ? sqrt(squares[0] / squares[i]) - sqrt(squares[0] / squares[3]) : 0;
        total += triple.weights[i];
    }
    for (size_t i = 0; i < 3; i++) {
        triple.weights[i] = total > 0 ? triple.weights[i] / total : i == 0;
    }
    return triple;
}

bool bake_strands_create(bake_strands *strands, size_t strand_count, size_t point_count,
                         bake_error *err) {
    *strands = (bake_strands){.strand_count = (uint32_t)strand_count,
                              .point_count = (uint32_t)point_count};
    if (point_count > BAKE_MAX_STRAND_POINTS || strand_count > point_count) {
        *strands = (bake_strands){0};
        bake_error_set(
            err, point_count > BAKE_MAX_STRAND_POINTS ? BAKE_ERROR_OVER_LIMIT : BAKE_ERROR_DAMAGED,
            "%zu strands of %zu points in all; the most is %u", strand_count, point_count,
            BAKE_MAX_STRAND_POINTS);
        return false;
    }
    strands->starts = bake_alloc(strand_count + 1, sizeof *strands->starts, err);
    strands->points = bake_alloc(point_count, sizeof(float[3]), err);
    if (!strands->starts || !strands->points) {
        bake_strands_free(strands);
        return false;
    }
    return true;
}

void bake_strands_free(bake_strands *strands) {
    if (!strands) {
        return;
    }
    free(strands->starts);
    free(strands->points);
    free(strands->thicknesses);
    *strands = (bake_strands){0};
}
