/* A mesh file's polygons as the artist made them, which subdivision needs in place of triangles. An
 * OBJ also gives its creases and holes, through OpenSubdiv's tags. A glTF has only triangles. */
#ifndef BAKE_FORMATS_POLYGONS_H
#define BAKE_FORMATS_POLYGONS_H

#include "core/maths.h"
#include "formats/io/bytes.h"
#include "formats/mesh/obj.h"

#include <bake/cage.h>

/* Each buffer is an array of the type that its comment names. */
typedef struct bake_polygons {
    /* vec3, in world space. */
    bake_bytes positions;
    /* uint32_t: each face's number of corners, each corner's vertex, and the faces that are
     * holes. */
    bake_bytes face_sizes, indices, holes;
    /* float[2] for each corner, or none. */
    bake_bytes uvs;
    /* bake_crease */
    bake_bytes creases;
    /* For each part: its first face, as a uint32_t; and the OBJ statements that name it ("o", "g",
     * "usemtl"), as text with a closing zero. */
    bake_bytes part_starts, names;
    /* uint32_t for each face: its index in the file, which may also have faces of under 3
     * corners. */
    bake_bytes file_faces;
    /* Whether the file is named .obj, so that its vertices are already shared between faces. */
    bool is_obj;
    /* The bake_border and bake_uv_linear that the tags ask for, or -1. */
    int border, uv_linear;
    /* A warning about the first tag that was not followed. Its message is empty if there is
     * none. */
    bake_error ignored;
    /* The number of points and lines, which are left out. */
    uint64_t skipped_count;
    /* The path of the file and of each side file, with its closing zero. */
    bake_bytes opened_files;
} bake_polygons;

/* Reads any mesh file but a .cage, with the UV set of this index. Fails if the file has no faces,
 * or lacks a set above 0. Errors name the file. Free the polygons even after a failure. */
bool bake_polygons_read(bake_polygons *polygons, const char *path, const bake_files *files,
                        uint32_t uv_set, bake_error *err);

/* Frees every buffer. */
void bake_polygons_free(bake_polygons *polygons);

/* Applies an OBJ's tags to polygons whose positions and faces are already filled. Fails on a bad
 * crease, corner or hole; errors name the line. */
bool bake_polygons_add_tags(bake_polygons *polygons, const bake_obj *obj, bake_error *err);

#endif
