/* A piece is some whole lines of an OBJ, which one thread reads in two passes. The survey counts
 * what the piece holds. Once the pieces before it are counted too, its numbers can be parsed
 * straight into their places in the bake_obj, and its negative indices can be resolved. */
#ifndef BAKE_FORMATS_OBJ_PIECE_H
#define BAKE_FORMATS_OBJ_PIECE_H

#include "formats/mesh/obj.h"

/* What some lines hold. Faces of under 3 corners are not counted. */
typedef struct bake_obj_totals {
    size_t lines, attributes[BAKE_OBJ_ATTRIBUTES], faces, corners;
} bake_obj_totals;

/* A line whose meaning depends on the lines before it, and is left for one thread to work out. */
typedef struct bake_obj_event {
    /* Anything but a vertex or a whole face; or NULL for a face that may differ from the one before
     * it in having UVs. */
    const char *line;
    bool has_uvs;
    size_t line_number;
    /* The file's faces and corners before it. */
    size_t faces, corners;
} bake_obj_event;

/* The highest index into one of the lists, and the first line that uses it. */
typedef struct bake_obj_highest {
    uint32_t index;
    size_t line_number;
} bake_obj_highest;

/* The buffers serve one piece after another. */
typedef struct bake_obj_piece {
    /* As bake_text_tidy leaves it. */
    bake_bytes text;
    /* The survey fills these three. `list_count` is how many of the lists the corners index. */
    bake_bytes lines;
    bake_obj_totals own;
    size_t list_count;
    /* The caller sets this between the passes. */
    bake_obj_totals before;
    /* Parsing fills these. `events` is an array of bake_obj_event, which point into the text. */
    bake_bytes events;
    bake_obj_highest highest[BAKE_OBJ_ATTRIBUTES];
} bake_obj_piece;

/* Cuts the text into lines, and counts. Fails only for lack of memory. */
bool bake_obj_piece_survey(bake_obj_piece *piece, bake_error *err);

/* Writes the piece's attributes, indices and face sizes into the buffers of `obj`, which must have
 * room for them. Errors name the line. */
bool bake_obj_piece_parse(bake_obj_piece *piece, const bake_obj *obj, bake_error *err);

void bake_obj_piece_free(bake_obj_piece *piece);

/* Returns what follows the keyword, or NULL if the line has another. */
const char *bake_obj_after(const char *line, const char *keyword);

#endif
