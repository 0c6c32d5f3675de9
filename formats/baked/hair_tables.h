/* bake-hair's look-up tables in files: M, N and N_TRT, the longitudinal and azimuthal terms of a
 * hair's scattering. The file's label records the fibre, so that a reader can recompute them. The
 * values pass 1, so an integer file divides them by scales that its label also gives.
 *
 * A bake_hair_table names one of the three, or all of them, one below the other, if it is
 * BAKE_HAIR_TABLES. A bake_table is any decoded file. */
#ifndef BAKE_FORMATS_HAIR_TABLES_H
#define BAKE_FORMATS_HAIR_TABLES_H

#include "formats/io/table.h"
#include "hair/tables.h"

#define BAKE_KIND_HAIR "hair"

/* The names of the values of bake_hair_model, bake_phi_axis and bake_hair_table, in their order. */
#define BAKE_HAIR_MODELS "marschner|deon"
#define BAKE_PHI_AXES "cos|linear"
#define BAKE_HAIR_TABLE_NAMES "m|n|n-trt|all"

/* Returns the label for a table of this fibre. Its values are rounded, and its angles are in
 * degrees; bake from bake_fibre_of_label's result to match it exactly. A value that does not fit in
 * the label is left out, which takes a fibre far out of range. */
bake_label bake_hair_label(const bake_fibre *fibre, bake_phi_axis axis, bake_hair_table table);

/* Returns the fibre that a label describes, with defaults for what it lacks. The values are not
 * checked. */
bake_fibre bake_fibre_of_label(const bake_label *label);

/* Returns the table that a label names, or BAKE_HAIR_TABLES if it names no single one. */
bake_hair_table bake_hair_table_of_label(const bake_label *label);

/* Fails unless the path ends in .exr, .ktx2 or .png and that format has `depth` bits a channel. A
 * depth of 0 means the format's highest. */
bool bake_hair_check_output(const char *path, uint32_t depth, bake_error *err);

/* Encodes the table that the label names, from an image of all three, in the format of a path that
 * bake_hair_check_output has accepted. A PNG is scaled, and its scales are added to the label. */
bool bake_hair_encode(bake_bytes *file, const bake_image *tables, bake_label label,
                      const char *path, uint32_t depth, const bake_run *run, bake_error *err);

/* An integer file holds M, N_TT, N_R and N_TRT, each divided by a scale. */
enum { BAKE_HAIR_SCALES = 4 };

/* Returns the index of the scale for a channel of one of the image's texels, which are counted row
 * by row; or BAKE_HAIR_SCALES if that channel is not scaled. */
size_t bake_hair_scale_of(bake_hair_table table, const bake_image *image, size_t texel,
                          size_t channel);

/* Multiplies the image's values by their scales for a power of 1, and divides them for -1. */
void bake_hair_apply_scales(const bake_image *image, bake_hair_table table,
                            const double scales[BAKE_HAIR_SCALES], int power);

/* Multiplies a decoded file's values by the scales in its label, if it is a hair table in an
 * integer format. Any other file is left alone. */
void bake_hair_unpack(const bake_table *table);

#endif
