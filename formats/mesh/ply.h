/* Stanford PLY, with the per-vertex properties that assimp would drop. */
#ifndef BAKE_FORMATS_PLY_H
#define BAKE_FORMATS_PLY_H

#include "formats/baked/vertex_bake.h"
#include "formats/mesh/obj.h"

#include <bake/occlusion.h>

/* For each vertex. */
typedef struct bake_ply_values {
    const bake_occlusion_sample *samples;
    /* May be NULL. */
    const bake_visibility *visibilities;
    uint32_t cap_count;
    bool with_harmonics;
} bake_ply_values;

/* Appends a mesh, which needs normals. */
bool bake_ply_encode(bake_bytes *file, const bake_mesh *mesh, const bake_ply_values *values,
                     const bake_label *label, bake_error *err);

bool bake_is_ply(const bake_bytes *file);

/* Reads text and both byte orders. The colours red, green, blue and alpha are scaled to [0, 1]. */
bool bake_ply_decode(bake_table *table, const bake_bytes *file, bake_error *err);

/* What a table has no room for. */
typedef struct bake_ply_extras {
    /* Doubles for each vertex; and the floats of all the faces' texcoord lists. */
    bake_bytes *positions, *corner_uvs;
    size_t edge_count;
} bake_ply_extras;

bool bake_ply_decode_more(bake_table *table, bake_ply_extras *extras, const bake_bytes *file,
                          bake_error *err);

/* Its mesh. Free obj even after a failure. */
bool bake_ply_parse(bake_obj *obj, const bake_bytes *file, bake_error *err);

#endif
