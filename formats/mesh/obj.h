/* Parsing Wavefront OBJ into arrays that follow the file: its own indices, polygons and groups. A
 * PLY is read into the same struct. assimp's reader would lose the order of the vertices and the
 * digits of a model far from the origin, and would take longer than a bake. */
#ifndef BAKE_FORMATS_OBJ_H
#define BAKE_FORMATS_OBJ_H

#include "core/maths.h"
#include "formats/io/source.h"

#include <bake/mesh.h>

/* The three lists that a face's corner indexes: "v", "vt" and "vn". */
enum { BAKE_OBJ_POSITION, BAKE_OBJ_UV, BAKE_OBJ_NORMAL, BAKE_OBJ_ATTRIBUTES };

/* A run is consecutive faces that have the same object, group and material, and that all have UVs
 * or all lack them. A name is "" if the file gives none. */
typedef struct bake_obj_run {
    const char *object, *group, *material;
    size_t face_count, corner_count;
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
    /* uint32_t: each corner's index into each list. Indices count from 1, and are in range. 0 is no
     * UV or no normal, and a buffer that would hold only zeros may have no data. */
    bake_bytes indices[BAKE_OBJ_ATTRIBUTES];
    /* Whether a list has no indices of its own and shares those of the positions, as in a PLY. */
    bool follows_positions[BAKE_OBJ_ATTRIBUTES];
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
    /* char *: the texts that the runs, libraries and tags point to, each to free(). */
    bake_bytes texts;
    /* The number of points, lines and free-form statements, which are left out. */
    uint64_t skipped_count;
} bake_obj;

static inline size_t bake_obj_attribute_size(size_t attribute) {
    return attribute == BAKE_OBJ_POSITION ? sizeof(vec3)
                                          : sizeof(float) * (attribute == BAKE_OBJ_UV ? 2 : 3);
}

static inline size_t bake_obj_corner_count(const bake_obj *obj) {
    return obj->indices[BAKE_OBJ_POSITION].size / sizeof(uint32_t);
}

/* Returns a corner's index into one of the lists, counting from 1; or 0 if it has none. */
static inline uint32_t bake_obj_index(const bake_obj *obj, size_t attribute, size_t corner) {
    const uint32_t *indices =
        (const void *)obj
            ->indices[obj->follows_positions[attribute] ? BAKE_OBJ_POSITION : attribute]
            .data;
    return indices ? indices[corner] : 0;
}

/* A piece of text of this many bytes stays in a core's cache between its passes. */
enum { BAKE_OBJ_PIECE_SIZE = 1 << 18 };

/* Parses an OBJ's text in pieces of about `piece_size` bytes. Neither that nor the threads affect
 * the result. Errors name the line. Free `obj` even after a failure. */
bool bake_obj_parse(bake_obj *obj, const bake_source *source, size_t piece_size,
                    const bake_run *run, bake_error *err);

/* Returns whether bake_obj_read is the file's reader: it is named .obj or .ply, or starts as a PLY
 * does. */
bool bake_reads_as_obj(const char *path, const bake_files *files);

/* Reads an OBJ or a PLY. Errors name the file. Free `obj` even after a failure. */
bool bake_obj_read(bake_obj *obj, const char *path, const bake_files *files, const bake_run *run,
                   bake_error *err);

/* Makes a triangle mesh of the faces, of which there must be some. It uses up the attributes and
 * indices of `obj`, so that both are never in memory whole. Free the mesh even after a failure. */
bool bake_obj_take_mesh(bake_mesh *mesh, bake_obj *obj, bool wants_uvs, const bake_run *run,
                        bake_error *err);

/* Fails if any of the buffers ran out of memory while it was filled. */
bool bake_obj_check_memory(const bake_obj *obj, bake_error *err);

void bake_obj_free(bake_obj *obj);

#endif
