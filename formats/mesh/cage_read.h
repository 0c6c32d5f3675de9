/* Reading a subdivision cage: the control mesh of a Catmull-Clark surface. A .cage file is used as
 * it lies. Any other mesh file is read as polygons, and its vertices are welded unless it is an
 * OBJ, since other formats split them at UV seams and hard edges. */
#ifndef BAKE_FORMATS_CAGE_READ_H
#define BAKE_FORMATS_CAGE_READ_H

#include "formats/baked/cage_file.h"
#include "formats/mesh/polygons.h"

/* The names of the values of bake_border and bake_uv_linear, in their order. */
#define BAKE_BORDERS "edge-and-corner|edge-only"
#define BAKE_UV_LINEARS "borders|corners|none|all"

/* How to make a cage from a mesh file. A .cage ignores these, as it was made with its own. */
typedef struct bake_cage_rules {
    /* A bake_border and a bake_uv_linear. A negative value leaves the choice to the file's tags, or
     * else to the default; bake_cage_read then stores what was chosen. */
    int border, uv_linear;
    float crease_radians;
    uint32_t uv_set;
} bake_cage_rules;

/* A cage, with what is known of the file that it came from. */
typedef struct bake_cage_input {
    bake_cage *cage;
    /* Empty unless the file is a .cage. */
    bake_label label;
    /* A mesh file's polygons. For a .cage, only opened_files is filled. */
    bake_polygons polygons;
    /* For each control vertex, the first of the file's vertices that was welded into it; or NULL if
     * the control vertices are the file's own. */
    uint32_t *file_vertices;
} bake_cage_input;

/* Returns whether the file is named .cage or starts with a cage's signature. */
bool bake_is_cage_file(const char *path, const bake_files *files);

/* Reads a cage from a .cage or from any mesh file. Errors name the file. Free the input even after
 * a failure. */
bool bake_cage_read(bake_cage_input *input, const char *path, const bake_files *files,
                    bake_cage_rules *rules, bake_error *err);

/* Appends a mesh file's positions to the cage as a further frame of animation. Fails if its vertex
 * count or its faces differ from the first file's, or if either file is a .cage. Errors name the
 * file. */
bool bake_cage_read_frame(bake_cage_input *input, const char *path, const bake_files *files,
                          bake_error *err);

/* Frees the cage and all else that the input owns, and zeroes it. */
void bake_cage_input_free(bake_cage_input *input);

#endif
