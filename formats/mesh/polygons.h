/* A mesh file's polygons as the artist made them, with OpenSubdiv's tags if it is an OBJ. */
#ifndef BAKE_FORMATS_POLYGONS_H
#define BAKE_FORMATS_POLYGONS_H

#include "core/maths.h"
#include "formats/io/bytes.h"
#include "formats/mesh/obj.h"

#include <bake/cage.h>

/* The buffers are arrays of the type named. */
typedef struct bake_polygons {
    /* vec3 */
    bake_bytes positions;
    /* uint32_t */
    bake_bytes face_sizes, indices, holes;
    /* float[2] for each corner, or none. */
    bake_bytes uvs;
    /* bake_crease */
    bake_bytes creases;
    /* As in a cage: uint32_t, and text. */
    bake_bytes part_starts, names;
    /* uint32_t for each face: its place among the file's, which may have some of under 3 corners.
     */
    bake_bytes file_faces;
    bool is_obj;
    /* What the tags ask for, or -1. */
    int border, uv_linear;
    /* The first tag that asks for what we do not do; or empty. */
    bake_error ignored;
    uint64_t skipped_count;
    /* The path of the file and of each side file, with its closing zero. */
    bake_bytes opened_files;
} bake_polygons;

/* Errors name the file. Free them even after a failure. */
bool bake_polygons_read(bake_polygons *polygons, const char *path, const bake_files *files,
                        uint32_t uv_set, bake_error *err);
void bake_polygons_free(bake_polygons *polygons);

/* Once the faces are there. Errors name the line. */
bool bake_polygons_add_tags(bake_polygons *polygons, const bake_obj *obj, bake_error *err);

#endif
