/* A cage from a .cage file, or from any mesh file. */
#ifndef BAKE_FORMATS_CAGE_READ_H
#define BAKE_FORMATS_CAGE_READ_H

#include "formats/baked/cage_file.h"
#include "formats/mesh/polygons.h"

/* In the orders of bake_border and bake_uv_linear. */
#define BAKE_BORDERS "edge-and-corner|edge-only"
#define BAKE_UV_LINEARS "borders|corners|none|all"

/* For mesh files; a .cage has been through them. */
typedef struct bake_cage_rules {
    /* Negative leaves it to the file's tags, or else the default. Reading settles them. */
    int border, uv_linear;
    float crease_radians;
    uint32_t uv_set;
} bake_cage_rules;

typedef struct bake_cage_input {
    bake_cage *cage;
    /* Of a .cage. */
    bake_label label;
    /* Of a mesh file; for a .cage, only opened_files. */
    bake_polygons polygons;
    /* For each control vertex, the first of the file's that was welded into it; NULL for its own.
     */
    uint32_t *file_vertices;
} bake_cage_input;

/* Goes by the content, or else by the name. */
bool bake_is_cage_file(const char *path, const bake_files *files);

/* Errors name the file. Free the input even after a failure. */
bool bake_cage_read(bake_cage_input *input, const char *path, const bake_files *files,
                    bake_cage_rules *rules, bake_error *err);

/* Appends the points of a mesh file that has the same faces as the first. */
bool bake_cage_read_frame(bake_cage_input *input, const char *path, const bake_files *files,
                          bake_error *err);

void bake_cage_input_free(bake_cage_input *input);

#endif
