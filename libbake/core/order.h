#ifndef BAKE_CORE_ORDER_H
#define BAKE_CORE_ORDER_H

#include <bake/mesh.h>

/* The vertices along a Morton curve, so that those in a row need the same triangles in the cache.
 * Returns an array to free(), or NULL. */
uint32_t *bake_mesh_spatial_order(const bake_mesh *mesh, bake_error *err);

#endif
