/* bake-hair's tables in files, with the fibre that they are of. */
#ifndef BAKE_FORMATS_HAIR_TABLES_H
#define BAKE_FORMATS_HAIR_TABLES_H

#include "formats/io/table.h"
#include "hair/tables.h"

#define BAKE_KIND_HAIR "hair"

/* In the orders of bake_hair_model, bake_phi_axis and bake_hair_table. */
#define BAKE_HAIR_MODELS "marschner|deon"
#define BAKE_PHI_AXES "cos|linear"
#define BAKE_HAIR_TABLE_NAMES "m|n|n-trt|all"

/* `table` may be BAKE_HAIR_TABLES, for all three. It rounds the fibre's values. */
bake_label bake_hair_label(const bake_fibre *fibre, bake_phi_axis axis, bake_hair_table table);

/* What the label lacks is the default's. */
bake_fibre bake_fibre_of_label(const bake_label *label);
bake_hair_table bake_hair_table_of_label(const bake_label *label);

/* Fails unless the path's extension is a format that has this depth; 0 is its best. */
bool bake_hair_check_output(const char *path, uint32_t depth, bake_error *err);

/* The table that the label names, of all three. */
bool bake_hair_encode(bake_bytes *file, const bake_image *tables, bake_label label,
                      const char *path, uint32_t depth, const bake_run *run, bake_error *err);

/* An integer file holds M, N_TT, N_R and N_TRT, each divided by a scale. */
enum { BAKE_HAIR_SCALES = 4 };

/* Which of them a value has; BAKE_HAIR_SCALES if none. */
size_t bake_hair_scale_of(bake_hair_table table, const bake_image *image, size_t texel,
                          size_t channel);

/* Multiplies by them for a power of 1, and divides for -1. */
void bake_hair_apply_scales(const bake_image *image, bake_hair_table table,
                            const double scales[BAKE_HAIR_SCALES], int power);

/* Undoes the scales of an integer file, if it is one of these. */
void bake_hair_unpack(const bake_table *table);

#endif
