#include "core/order.h"

#include "core/error.h"
#include "core/mesh.h"

#include <stdlib.h>

enum { BITS = 5, SIDE = 1 << BITS, CELLS = SIDE * SIDE * SIDE };

static uint32_t cell_of(const bake_bounds *box, vec3 point) {
    const vec3 offset = vec3_sub(point, box->low);
    const vec3 size = vec3_sub(box->high, box->low);
    const double fractions[3] = {offset.x / size.x, offset.y / size.y, offset.z / size.z};
    uint32_t cell = 0;
    for (uint32_t axis = 0; axis < 3; axis++) {
        const uint32_t step = (uint32_t)bake_clamp(fractions[axis] * SIDE, 0, SIDE - 1);
        for (uint32_t bit = 0; bit < BITS; bit++) {
            cell |= (step >> bit & 1) << (3 * bit + axis);
        }
    }
    return cell;
}

uint32_t *bake_mesh_spatial_order(const bake_mesh *mesh, bake_error *err) {
    uint32_t *start = bake_alloc(CELLS + 1, sizeof *start, err);
    uint32_t *order = start ? bake_alloc(mesh->vertex_count, sizeof *order, err) : NULL;
    if (order) {
        bake_bounds box = bake_bounds_empty();
        for (uint32_t v = 0; v < mesh->vertex_count; v++) {
            bake_bounds_add(&box, bake_mesh_position(mesh, v));
        }
        for (uint32_t v = 0; v < mesh->vertex_count; v++) {
            start[cell_of(&box, bake_mesh_position(mesh, v)) + 1]++;
        }
        for (size_t cell = 0; cell < CELLS; cell++) {
            start[cell + 1] += start[cell];
        }
        for (uint32_t v = 0; v < mesh->vertex_count; v++) {
            order[start[cell_of(&box, bake_mesh_position(mesh, v))]++] = v;
        }
    }
    free(start);
    return order;
}
