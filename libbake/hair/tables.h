/* Making and reading the three tables, and measuring their error. */
#ifndef BAKE_HAIR_TABLES_H
#define BAKE_HAIR_TABLES_H

#include "core/image.h"
#include "hair/fibre.h"

typedef enum bake_hair_table {
    BAKE_TABLE_M,
    BAKE_TABLE_N,
    BAKE_TABLE_N_TRT,
    BAKE_HAIR_TABLES
} bake_hair_table;

/* One of the three, sharing their texels. */
bake_image bake_hair_table_of(const bake_image *tables, bake_hair_table table);

/* Fills rows of RGBA for n and n-trt at these cosines of theta_d, with a texel for each phi. */
bool bake_azimuthal_rows(float *n, float *n_trt, const bake_fibre *fibre, const double *cosines,
                         size_t row_count, const double *phis, size_t phi_count,
                         const bake_run *run, bake_error *err);

/* As a GPU would look them up. */
double bake_hair_lookup_m(const bake_image *tables, bake_hair_lobe lobe, double theta_i,
                          double theta_r);
vec3 bake_hair_lookup_n(const bake_image *tables, bake_phi_axis axis, bake_hair_lobe lobe,
                        double cos_theta_d, double phi);

/* As parts of the peak, for M and then N of each lobe. */
typedef struct bake_hair_errors {
    double rms[2][BAKE_HAIR_LOBES], max[2][BAKE_HAIR_LOBES];
    double worst_rms;
} bake_hair_errors;

/* The model's own values, at places spread evenly over the angles. */
typedef struct bake_hair_reference bake_hair_reference;

/* Returns one to free(), or NULL. */
bake_hair_reference *bake_hair_reference_of(const bake_fibre *fibre, const bake_run *run,
                                            bake_error *err);

bake_hair_errors bake_hair_errors_of(const bake_image *tables, bake_phi_axis axis,
                                     const bake_hair_reference *reference);

/* Makes the tables of a size that meets a bound on every rms error, while the size below does not.
 */
bool bake_hair_tables_within(bake_image *tables, double tolerance, const bake_fibre *fibre,
                             const bake_hair_options *options, const bake_hair_reference *reference,
                             bake_error *err);

#endif
