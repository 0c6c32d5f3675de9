/* Files as skies. */
#ifndef BAKE_FORMATS_SKY_H
#define BAKE_FORMATS_SKY_H

#include "formats/table.h"

/* In the order of bake_layout. */
#define BAKE_MADE_LAYOUTS "latlong|cross|vertical-cross|strip|vertical-strip|octahedral"
#define BAKE_LAYOUTS BAKE_MADE_LAYOUTS "|angular|fisheyes|openexr-latlong|openexr-cube"

/* As a label's "layout" value. */
const char *bake_layout_name(bake_layout layout);

/* px, nx, py, ny, pz or nz. */
const char *bake_face_name(size_t face);

/* Gives the layout that the file itself states, if it does. */
bool bake_table_layout(bake_layout *layout, const bake_table *table);

/* Makes an image of the solid angle of each texel of a level; or leaves it empty, for a table that
 * does not say that it is a sky. */
bool bake_table_weights(bake_image *weights, const bake_table *table, size_t level,
                        bake_error *err);

/* Reads one file, or the six faces +X -X +Y -Y +Z -Z, as linear RGB. Integer images are sRGB.
 * Where layout is NULL, the file or its shape must tell. Errors name the file. */
bool bake_sky_read(bake_sky *sky, const char *const *paths, size_t path_count,
                   const bake_layout *layout, bake_error *err);

#endif
