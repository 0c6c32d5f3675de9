/* Making the normals that a mesh lacks, on several threads. A NULL `run` is the default one. */
#ifndef BAKE_CORE_NORMALS_H
#define BAKE_CORE_NORMALS_H

#include "core/mesh.h"

/* Does what bake_mesh_with_normals does, to the mesh itself. The mesh must own its arrays, which
 * may move, and must have passed bake_mesh_check. After a failure it is as it was. */
bool bake_mesh_add_normals(bake_mesh *mesh, float crease_radians, const bake_run *run,
                           bake_error *err);

/* Does what bake_mesh_with_normals does, on the threads of `run`. */
bool bake_mesh_with_normals_on(const bake_run *run, bake_mesh *copy, const bake_mesh *mesh,
                               float crease_radians, bake_error *err);

#endif
