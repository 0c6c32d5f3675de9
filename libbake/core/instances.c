#include "core/instances.h"

#include <stdlib.h>

/* An inverse is found from products of three scales, which must stay well within a float. */
#define MOST_SCALE 3e6

/* The most by which a placement's round trip may magnify rounding. Any rotation of a scaled mesh
 * stays below 9, so only a strong shear comes near it. */
#define MOST_CONDITION 64

/* How many times FLT_EPSILON covers rounding the placement, inverting it and applying that. */
#define ROUNDING_STEPS 4

static vec3 magnitudes(vec3 v) {
    return (vec3){fabs(v.x), fabs(v.y), fabs(v.z)};
}

/* Returns the most that the transform, without its translation, makes of each coordinate of a
 * vector whose own are at most `size`. */
static vec3 largest_image(const bake_affine *t, vec3 size) {
    const bake_affine absolute = {
        {magnitudes(t->axes[0]), magnitudes(t->axes[1]), magnitudes(t->axes[2])}};
    return bake_affine_turn(&absolute, size);
}

/* Does for the inverse what largest_image does. The inverse's rows are cross products of the axes,
 * over the determinant. Their terms are added here, since those that cancel still round. */
static vec3 largest_preimage(const bake_affine *t, vec3 size) {
    const double determinant = vec3_dot(t->axes[0], vec3_cross(t->axes[1], t->axes[2]));
    double sums[3];
    for (size_t i = 0; i < 3; i++) {
        const vec3 a = magnitudes(t->axes[(i + 1) % 3]);
        const vec3 b = magnitudes(t->axes[(i + 2) % 3]);
        const vec3 row = {a.y * b.z + a.z * b.y, a.z * b.x + a.x * b.z, a.x * b.y + a.y * b.x};
        sums[i] = vec3_dot(row, size) / fabs(determinant);
    }
    return (vec3){sums[0], sums[1], sums[2]};
}

/* The condition is that of Skeel 1979, Scaling for Numerical Stability in Gaussian Elimination,
 * which an uneven scale along the mesh's own axes does not raise. */
bool bake_can_instance(const bake_affine *placement) {
    bool ok = isfinite(vec3_length(placement->translation));
    for (size_t i = 0; i < 3; i++) {
        const double scale = vec3_length(placement->axes[i]);
        ok = ok && scale >= 1 / MOST_SCALE && scale <= MOST_SCALE;
    }
    const vec3 growth = largest_image(placement, largest_preimage(placement, (vec3){1, 1, 1}));
    return ok && growth.x <= MOST_CONDITION && growth.y <= MOST_CONDITION &&
           growth.z <= MOST_CONDITION;
}

vec3 bake_instance_rounding(const bake_affine *placement, const bake_bounds *box) {
    const vec3 low = magnitudes(box->low);
    const vec3 high = magnitudes(box->high);
    const vec3 own = {fmax(low.x, high.x), fmax(low.y, high.y), fmax(low.z, high.z)};
    const vec3 placed = vec3_add(magnitudes(placement->translation), largest_image(placement, own));
    return vec3_scale(largest_preimage(placement, placed), ROUNDING_STEPS * (double)FLT_EPSILON);
}

/* Returns a box that holds a placed box. */
static bake_bounds place_box(const bake_affine *placement, const bake_bounds *box) {
    const vec3 half = vec3_scale(vec3_sub(box->high, box->low), 0.5);
    const vec3 centre = bake_affine_place(placement, vec3_add(box->low, half));
    const vec3 reach = largest_image(placement, half);
    return (bake_bounds){vec3_sub(centre, reach), vec3_add(centre, reach)};
}

static bool check_point(vec3 point, bake_error *err) {
    return bake_check_coordinate(point.x, err) && bake_check_coordinate(point.y, err) &&
           bake_check_coordinate(point.z, err);
}

bool bake_instances_check(const bake_instances *instances, bake_error *err) {
    for (size_t m = 0; m < instances->mesh_count; m++) {
        const bake_shared_mesh *shared = &instances->meshes[m];
        if (!bake_mesh_check(&shared->mesh, err)) {
            return false;
        }
        const bake_bounds box = bake_mesh_bounds(&shared->mesh);
        for (size_t i = 0; i < shared->placement_count; i++) {
            const bake_bounds placed = place_box(&shared->placements[i], &box);
            if (!check_point(placed.low, err) || !check_point(placed.high, err)) {
                return false;
            }
        }
    }
    return true;
}

size_t bake_instance_count(const bake_instances *instances) {
    size_t count = 0;
    for (size_t m = 0; m < instances->mesh_count; m++) {
        count += instances->meshes[m].placement_count;
    }
    return count;
}

size_t bake_shared_triangle_count(const bake_instances *instances) {
    size_t count = 0;
    for (size_t m = 0; m < instances->mesh_count; m++) {
        count += instances->meshes[m].mesh.triangle_count;
    }
    return count;
}

/* The least and the greatest that a linear function takes on a mesh's triangles. */
typedef struct span {
    vec3 gradient;
    double low, high;
} span;

static span span_of(const bake_mesh *mesh, vec3 gradient) {
    span s = {gradient, HUGE_VAL, -HUGE_VAL};
    for (size_t c = 0; c < 3 * (size_t)mesh->triangle_count; c++) {
        const double value = vec3_dot(
            gradient, vec3_add(bake_mesh_origin(mesh), bake_mesh_position(mesh, mesh->indices[c])));
        s.low = BAKE_MIN(value, s.low);
        s.high = BAKE_MAX(value, s.high);
    }
    return s;
}

/* Widens the range from *low to *high to hold a mesh's instances along one of the model's axes. An
 * instance's vertices are visited only if its box sticks out, and if it is not turned about that
 * axis just as the last one visited was. The instances come in a scattered order, in which few of
 * them are the furthest so far. */
static void widen(double *low, double *high, const bake_shared_mesh *shared, const bake_bounds *box,
                  vec3 axis) {
    const uint64_t large_prime = 2654435761U;
    span last = {{0, 0, 0}};
    for (uint64_t i = 0; i < shared->placement_count; i++) {
        const bake_affine *t = &shared->placements[i * large_prime % shared->placement_count];
        const bake_bounds placed = place_box(t, box);
        if (vec3_dot(placed.low, axis) >= *low && vec3_dot(placed.high, axis) <= *high) {
            continue;
        }
        const vec3 gradient = {vec3_dot(t->axes[0], axis), vec3_dot(t->axes[1], axis),
                               vec3_dot(t->axes[2], axis)};
        if (vec3_length(vec3_sub(gradient, last.gradient)) > 0) {
            last = span_of(&shared->mesh, gradient);
        }
        *low = fmin(*low, last.low + vec3_dot(t->translation, axis));
        *high = fmax(*high, last.high + vec3_dot(t->translation, axis));
    }
}

bake_bounds bake_bounds_with_instances(bake_bounds bounds, const bake_instances *instances) {
    for (size_t m = 0; m < instances->mesh_count; m++) {
        const bake_shared_mesh *shared = &instances->meshes[m];
        const bake_bounds box = bake_mesh_bounds(&shared->mesh);
        widen(&bounds.low.x, &bounds.high.x, shared, &box, (vec3){1, 0, 0});
        widen(&bounds.low.y, &bounds.high.y, shared, &box, (vec3){0, 1, 0});
        widen(&bounds.low.z, &bounds.high.z, shared, &box, (vec3){0, 0, 1});
    }
    return bounds;
}

void bake_instances_free(bake_instances *instances) {
    for (size_t m = 0; m < instances->mesh_count; m++) {
        bake_mesh_free(&instances->meshes[m].mesh);
        free(instances->meshes[m].placements);
    }
    free(instances->meshes);
    *instances = (bake_instances){0};
}
