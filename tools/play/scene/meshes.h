/* The sources of the mesh that is drawn: a model file, the vertices of a bake, or a stand-in. Each
 * function makes a mesh with normals. Free it with bake_mesh_free, even after a failure. */
#ifndef BAKE_PLAY_MESHES_H
#define BAKE_PLAY_MESHES_H

#include "core/mesh.h"
#include "formats/io/table.h"
#include "jobs/values.h"

/* Reads the selected parts of a model, with the UV set and the crease angle that a baked map's
 * label gives. Adds the model's side files to `opened`. Errors name the file. */
bool play_mesh_read(bake_mesh *mesh, const char *path, const bake_label *map,
                    const bake_list *selection, bake_bytes *opened, bake_error *err);

/* Makes a mesh of a bake per vertex, keeping the order of its vertices. Errors name the file. */
bool play_mesh_of_table(bake_mesh *mesh, const bake_table *table, bake_error *err);

/* These make a unit sphere, and a square that faces +z and spans the whole map. */
bool play_mesh_ball(bake_mesh *mesh, bake_error *err);

/* Faces +z, and fills the map. */
bool play_mesh_square(bake_mesh *mesh, bake_error *err);

#endif
