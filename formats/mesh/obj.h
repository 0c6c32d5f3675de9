/* Wavefront OBJ, as the file has it. assimp's reader would lose the order of the vertices and the
 * digits of a model far from the origin, and take longer than a bake. */
#ifndef BAKE_FORMATS_OBJ_H
#define BAKE_FORMATS_OBJ_H

#include "core/maths.h"
#include "formats/io/file.h"

enum { BAKE_OBJ_POSITION, BAKE_OBJ_UV, BAKE_OBJ_NORMAL, BAKE_OBJ_ATTRIBUTES };

/* Indices count from 1, and are in range. 0 is no UV or no normal. */
typedef struct bake_obj_corner {
    uint32_t index[BAKE_OBJ_ATTRIBUTES];
} bake_obj_corner;

/* Faces in a row with the same names, and all with UVs or all without. */
typedef struct bake_obj_run {
    const char *object, *group, *material;
    size_t face_count;
    bool has_uvs;
} bake_obj_run;

/* What follows a line's "t". */
typedef struct bake_obj_tag {
    const char *text;
    size_t line_number;
} bake_obj_tag;

/* The buffers are arrays of the type named. */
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
    /* Points, lines and free-form geometry. */
    uint64_t skipped_count;
} bake_obj;

/* Changes text, and keeps pointers into it. Errors name the line. Free obj even on failure. */
bool bake_obj_parse(bake_obj *obj, bake_bytes *text, bake_error *err);
/* Whether it is an OBJ or a PLY. */
bool bake_reads_as_obj(const char *path, const bake_files *files);

/* Either of those. Errors name the file. Free obj and the text even on failure. */
bool bake_obj_read(bake_obj *obj, bake_bytes *text, const char *path, const bake_files *files,
                   bake_error *err);

bool bake_obj_check_memory(const bake_obj *obj, bake_error *err);
void bake_obj_free(bake_obj *obj);

#endif
