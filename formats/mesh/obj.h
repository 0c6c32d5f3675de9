/* Parsing Wavefront OBJ into arrays that follow the file: its own indices, polygons and groups. A
 * PLY is read into the same struct. assimp's reader would lose the order of the vertices and the
 * digits of a model far from the origin, and would take longer than a bake. */
#ifndef BAKE_FORMATS_OBJ_H
#define BAKE_FORMATS_OBJ_H

#include "core/maths.h"
#include "formats/io/file.h"

/* The three lists that a face's corner indexes: "v", "vt" and "vn". */
enum { BAKE_OBJ_POSITION, BAKE_OBJ_UV, BAKE_OBJ_NORMAL, BAKE_OBJ_ATTRIBUTES };

/* Indices count from 1, and are in range. 0 is no UV or no normal. */
typedef struct bake_obj_corner {
    uint32_t index[BAKE_OBJ_ATTRIBUTES];
} bake_obj_corner;

/* A run is consecutive faces that have the same object, group and material, and that all have UVs
 * or all lack them. A name is "" if the file gives none. */
typedef struct bake_obj_run {
    const char *object, *group, *material;
    size_t face_count;
    bool has_uvs;
} bake_obj_run;

/* One of OpenSubdiv's tag lines, such as a crease: the text after its "t", not yet parsed. */
typedef struct bake_obj_tag {
    const char *text;
    size_t line_number;
} bake_obj_tag;

/* Each buffer is an array of the type that its comment names. */
typedef struct bake_obj {
    /* vec3 for positions, float[2] for UVs and float[3] for normals. */
    bake_bytes attributes[BAKE_OBJ_ATTRIBUTES];
    size_t counts[BAKE_OBJ_ATTRIBUTES];
    /* bake_obj_corner */
    bake_bytes corners;
    /* uint32_t, each at least 3 */
    bake_bytes face_sizes;
    /* bake_obj_run */
    bake_bytes runs;
    /* const char *: what follows each mtllib */
    bake_bytes libraries;
    /* bake_obj_tag */
    bake_bytes tags;
    /* uint32_t: for each face of under 3 corners, which is left out, how many faces came before. */
    bake_bytes short_faces;
    /* The number of points, lines and free-form statements, which are left out. */
    uint64_t skipped_count;
} bake_obj;

/* Parses an OBJ's text. It changes the text and keeps pointers into it, so the text must outlive
 * `obj`. Errors name the line. Free `obj` even after a failure. */
bool bake_obj_parse(bake_obj *obj, bake_bytes *text, bake_error *err);
/* Returns whether bake_obj_read is the file's reader: it is named .obj or .ply, or starts as a PLY
 * does. */
bool bake_reads_as_obj(const char *path, const bake_files *files);

/* Reads an OBJ or a PLY. `text` receives the bytes that `obj` points into. Errors name the file.
 * Free both even after a failure. */
bool bake_obj_read(bake_obj *obj, bake_bytes *text, const char *path, const bake_files *files,
                   bake_error *err);

/* Fails if any of the buffers ran out of memory while it was filled. */
bool bake_obj_check_memory(const bake_obj *obj, bake_error *err);

/* Frees the buffers, but not the text that the names point into. */
void bake_obj_free(bake_obj *obj);

#endif
