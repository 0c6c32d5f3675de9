/* Writing a subdivided surface as OBJ, PLY or GLB, as bake-formats(5) specifies. bake_mesh_write
 * uses the same writers for a caller's triangles. Each function writes into an empty buffer, which
 * the caller frees even after a failure, and fails only for lack of memory unless it says more. */
#ifndef BAKE_FORMATS_SURFACE_WRITE_H
#define BAKE_FORMATS_SURFACE_WRITE_H

#include "cage/cage.h"
#include "formats/io/bytes.h"
#include "formats/io/label.h"

#include <bake/mesh.h>

#define BAKE_KIND_SURFACE "surface"

/* Writes an OBJ on the run's threads, with the object, group and material names of the cage that
 * the surface came from. Positions have about seven significant digits, and normals six. */
bool bake_surface_encode_obj(bake_bytes *file, const bake_surface *surface, const bake_cage *cage,
                             const bake_label *label, const bake_run *run, bake_error *err);

/* Writes an OBJ without names. Positions, UVs and normals each have twelve decimal places beyond
 * the first digit of their largest value, as far as 18 digits in all allow. */
bool bake_surface_encode_precise_obj(bake_bytes *file, const bake_surface *surface,
                                     const bake_label *label, const bake_run *run, bake_error *err);

/* Appends an OBJ "v" line for each of `count` xyz points. The buffer need not be empty. */
bool bake_obj_add_points(bake_bytes *file, const float *points, size_t count, const bake_run *run,
                         bake_error *err);

/* Writes a binary PLY on the run's threads. Positions are floats, with the origin added. A vertex
 * on a crease gets the mean of its normals. */
bool bake_surface_encode_ply(bake_bytes *file, const bake_surface *surface, const bake_label *label,
                             const bake_run *run, bake_error *err);

/* Writes a binary PLY as bake_surface_encode_ply does, but with positions as doubles if the origin
 * is not zero, so that adding it loses no detail. */
bool bake_surface_encode_precise_ply(bake_bytes *file, const bake_surface *surface,
                                     const bake_label *label, const bake_run *run, bake_error *err);

/* Writes a GLB with one mesh of triangles, whose vertices are split at creases and UV seams. The
 * origin becomes its node's translation. Also fails if there are no faces, or past 4 GB. */
bool bake_surface_encode_glb(bake_bytes *file, const bake_surface *surface, const bake_label *label,
                             bake_error *err);

/* Writes a GLB with a checked mesh's own vertices, in their order. Tangents are written only with
 * normals, since glTF ignores them otherwise. Also fails past 4 GB. */
bool bake_mesh_encode_glb(bake_bytes *file, const bake_mesh *mesh, const bake_label *label,
                          bake_error *err);

#endif
