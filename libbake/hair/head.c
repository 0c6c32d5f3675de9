#include "hair/head.h"

/* Further out, the mesh is a neck or shoulders, which a distance from the centre cannot describe.
 */
#define MOST_BULGE 1.3

enum { MESH_SAMPLES = 20000 };

/* Least squares on |p - centre|^2 = radius^2, which is linear about the points' mean. */
static void fit_ball(bake_head *head, const float *roots, size_t stride, size_t count) {
    vec3 mean = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        mean = vec3_madd(mean, vec3_load(roots + i * stride), 1 / (double)count);
    }
    vec3 rows[3] = {{0, 0, 0}};
    vec3 pull = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        const vec3 p = vec3_sub(vec3_load(roots + i * stride), mean);
        rows[0] = vec3_madd(rows[0], p, p.x);
        rows[1] = vec3_madd(rows[1], p, p.y);
        rows[2] = vec3_madd(rows[2], p, p.z);
        pull = vec3_madd(pull, p, vec3_dot(p, p) / 2);
    }
    const vec3 inverse[3] = {vec3_cross(rows[1], rows[2]), vec3_cross(rows[2], rows[0]),
                             vec3_cross(rows[0], rows[1])};
    const double determinant = vec3_dot(rows[0], inverse[0]);
    const double spread = rows[0].x + rows[1].y + rows[2].z;
    if (determinant > 1e-3 * spread * spread * spread) {
        const vec3 offset = vec3_scale(vec3_mix(inverse, (const double[]){pull.x, pull.y, pull.z}),
                                       1 / determinant);
        head->centre = vec3_add(mean, offset);
        head->radius = sqrt(spread / (double)count + vec3_dot(offset, offset));
    }
}

static void place_of(double place[2], vec3 offset) {
    place[0] = 0.5 + atan2(offset.z, offset.x) / (2 * BAKE_PI);
    place[1] = atan2(hypot(offset.x, offset.z), offset.y) / BAKE_PI;
}

static void reach_to(bake_head *head, vec3 point) {
    const vec3 offset = vec3_sub(point, head->centre);
    double place[2];
    place_of(place, offset);
    float *reach =
        &head->reach[(size_t)bake_clamp(place[1] * BAKE_HEAD_ROWS, 0, BAKE_HEAD_ROWS - 1)]
                    [(size_t)bake_clamp(place[0] * BAKE_HEAD_COLUMNS, 0, BAKE_HEAD_COLUMNS - 1)];
    *reach = fmaxf(*reach, (float)fmin(vec3_length(offset), MOST_BULGE * head->radius));
}

void bake_head_fit(bake_head *head, const float *roots, size_t stride, size_t count,
                   const bake_mesh *mesh, vec3 offset) {
    *head = (bake_head){.radius = 0};
    fit_ball(head, roots, stride, count);
    for (size_t i = 0; i < count; i++) {
        reach_to(head, vec3_load(roots + i * stride));
    }
    for (uint32_t i = 0; mesh && i < BAKE_MAX(MESH_SAMPLES, mesh->triangle_count); i++) {
        const uint32_t *corners = mesh->indices + 3 * (size_t)(i % mesh->triangle_count);
        const vec3 points[3] = {bake_mesh_position(mesh, corners[0]),
                                bake_mesh_position(mesh, corners[1]),
                                bake_mesh_position(mesh, corners[2])};
        const double root = sqrt(bake_hash_unit(bake_hash(0, i)));
        const double across = bake_hash_unit(bake_hash(1, i));
        reach_to(head, vec3_add(offset, vec3_mix(points, (const double[]){1 - root, root * across,
                                                                          root * (1 - across)})));
    }
    for (size_t row = 0; row < BAKE_HEAD_ROWS; row++) {
        for (size_t column = 0; column < BAKE_HEAD_COLUMNS; column++) {
            head->reach[row][column] =
                head->reach[row][column] > 0 ? head->reach[row][column] : (float)head->radius;
        }
    }
}

vec3 bake_head_push(const bake_head *head, vec3 point, double clearance) {
    const vec3 offset = vec3_sub(point, head->centre);
    const double distance = vec3_length(offset);
    if (head->radius == 0 || distance > MOST_BULGE * head->radius + clearance) {
        return point;
    }
    double place[2];
    place_of(place, offset);
    const double x = place[0] * BAKE_HEAD_COLUMNS + BAKE_HEAD_COLUMNS - 0.5;
    const double y = bake_clamp(place[1] * BAKE_HEAD_ROWS - 0.5, 0, BAKE_HEAD_ROWS - 1.001);
    double least = clearance;
    for (size_t corner = 0; corner < 4; corner++) {
        const size_t column = (size_t)x + corner % 2;
        const size_t row = (size_t)y + corner / 2;
        least += (1 - fabs(x - (double)column)) * (1 - fabs(y - (double)row)) *
                 (double)head->reach[row][column % BAKE_HEAD_COLUMNS];
    }
    return distance >= least
               ? point
               : vec3_madd(head->centre, vec3_unit_or(offset, (vec3){0, 1, 0}), least);
}
