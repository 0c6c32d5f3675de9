/* Cutting polygons into triangles. */
#ifndef BAKE_CORE_POLYGON_H
#define BAKE_CORE_POLYGON_H

#include "core/maths.h"

#include <bake/core.h>

/* Fills 3 * (count - 2) indices into corners, wound as the polygon is. It may be concave, and need
 * not be flat. A convex one is a fan from its first corner; so is what remains of one that crosses
 * itself. */
bool bake_triangulate(uint32_t *indices, const vec3 *corners, uint32_t count, bake_error *err);

#endif
