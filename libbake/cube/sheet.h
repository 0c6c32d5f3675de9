#ifndef BAKE_CUBE_SHEET_H
#define BAKE_CUBE_SHEET_H

#include <bake/sky.h>

/* Makes a picture to look at: each level as a cross of one size, tone-mapped and sRGB-encoded. */
bool bake_sky_sheet(bake_image *sheet, const bake_image *levels, uint32_t level_count,
                    bake_layout layout, const bake_run *run, bake_error *err);

#endif
