/* Tangent space as MikkTSpace defines it (Mikkelsen 2008, Simulation of Wrinkled Surfaces
 * Revisited). */
#ifndef BAKE_CORE_TANGENTS_H
#define BAKE_CORE_TANGENTS_H

#include "core/mesh.h"

/* xyzw for each corner of a mesh with normals and UVs; the mesh's own tangents win.
 * Returns an array to free(), or NULL. */
float *bake_corner_tangents(const bake_mesh *mesh, bake_error *err);

/* The unit vector that a shader turns back into direction, with its interpolated and not
 * renormalised normal and tangent, and bitangent = w * cross(normal, tangent). */
vec3 bake_to_tangent_space(vec3 direction, vec3 normal, vec3 tangent, double w);

#endif
