/* Stanford PLY, read and written here because assimp drops the per-vertex properties that hold a
 * bake. A file can be read as a table (see formats/io/table.h) with a channel for each property, or
 * as a mesh. Text and both byte orders are read; binary little-endian is written. */
#ifndef BAKE_FORMATS_PLY_H
#define BAKE_FORMATS_PLY_H

#include "formats/baked/vertex_bake.h"
#include "formats/mesh/obj.h"

#include <bake/occlusion.h>

/* What was baked. Each array has an item for each vertex. */
typedef struct bake_ply_values {
    const bake_occlusion_sample *samples;
    /* May be NULL. The two members after it say which of its values are written. */
    const bake_visibility *visibilities;
    uint32_t cap_count;
    bool with_harmonics;
} bake_ply_values;

/* Appends a PLY of the mesh, which needs normals, with the baked values as properties and the
 * occlusion also as a grey colour. Fails only for lack of memory. */
bool bake_ply_encode(bake_bytes *file, const bake_mesh *mesh, const bake_ply_values *values,
                     const bake_label *label, bake_error *err);

/* Returns whether the file starts with "ply", in any text encoding that is read. */
bool bake_is_ply(const bake_bytes *file);

/* Fills a zeroed table with the faces, and a channel for each scalar property of the vertices.
 * 8-bit red, green, blue and alpha are scaled to [0, 1]. Errors do not name the file. Free the
 * table even after a failure. */
bool bake_ply_decode(bake_table *table, const bake_bytes *file, bake_error *err);

/* What a mesh needs and a table has no room for. The buffers are the caller's. */
typedef struct bake_ply_extras {
    /* `positions` receives three doubles for each vertex, and `corner_uvs` the floats of all the
     * faces' texcoord lists. */
    bake_bytes *positions, *corner_uvs;
    /* The number of "edge" elements, which are otherwise ignored. */
    size_t edge_count;
} bake_ply_extras;

/* Does what bake_ply_decode does, and also fills `extras` unless it is NULL. */
bool bake_ply_decode_more(bake_table *table, bake_ply_extras *extras, const bake_bytes *file,
                          bake_error *err);

/* Reads the file's mesh as one unnamed run of faces. Errors do not name the file. Free `obj` even
 * after a failure. */
bool bake_ply_parse(bake_obj *obj, const bake_bytes *file, bake_error *err);

/* Does what bake_ply_parse does, on all threads and without the whole file in memory, if it is a
 * sound binary PLY of the usual kind. Otherwise it clears `is_read` and leaves `obj` empty. Fails
 * only for lack of memory. */
bool bake_ply_read_blocks(bake_obj *obj, bool *is_read, const bake_source *source,
                          const bake_run *run, bake_error *err);

#endif
