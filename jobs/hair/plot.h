/* A plot of a fibre's three lobes, along the fibre and around it, by which to judge the tables. */
#ifndef BAKE_HAIR_PLOT_H
#define BAKE_HAIR_PLOT_H

#include "hair/tables.h"

/* Makes an sRGB picture of the lobes: the model as lines, and the tables as dots on them. */
bool hair_plot(bake_image *picture, const bake_fibre *fibre, const bake_image *tables,
               const bake_hair_options *options, bake_error *err);

#endif
