/* Where the player's mesh comes from. Each has normals; free it with bake_mesh_free. */
#ifndef BAKE_PLAY_MESHES_H
#define BAKE_PLAY_MESHES_H

#include "core/mesh.h"
#include "formats/io/table.h"
#include "jobs/values.h"

/* With the UV set and the crease angle in the label of a map that was baked for it.
 * Errors name the file. */
bool play_mesh_read(bake_mesh *mesh, const char *path, const bake_label *map,
                    const bake_list *selection, bake_bytes *opened, bake_error *err);

/* The vertices of a baked PLY, in their order. Errors name the file. */
bool play_mesh_of_table(bake_mesh *mesh, const bake_table *table, bake_error *err);

bool play_mesh_ball(bake_mesh *mesh, bake_error *err);

/* Faces +z, and fills the map. */
bool play_mesh_square(bake_mesh *mesh, bake_error *err);

#endif
