/* Files as skies. */
#ifndef BAKE_FORMATS_SKY_H
#define BAKE_FORMATS_SKY_H

#include "formats/io/table.h"

/* In the order of bake_layout. */
#define BAKE_MADE_LAYOUTS "latlong|cross|vertical-cross|strip|vertical-strip|octahedral"
#define BAKE_LAYOUTS BAKE_MADE_LAYOUTS "|angular|fisheyes|openexr-latlong|openexr-cube"

/* As a label's "layout" value. */
const char *bake_layout_name(bake_layout layout);

/* As a label's "kind" value. */
const char *bake_filter_kind(bake_filter filter);

/* px, nx, py, ny, pz or nz. */
const char *bake_face_name(size_t face);

/* The file that holds one level of a chain of images, or one face of it if face is below 6:
 * sky.exr, sky_m1.exr, ...; or sky_px.exr, ..., sky_m1_px.exr, ... The path needs an extension. */
void bake_sky_file_name(char *name, size_t size, const char *path, size_t level, size_t face);

/* Gives the layout that the file itself states, if it does. */
bool bake_table_layout(bake_layout *layout, const bake_table *table);

/* Gives the layout that an image's proportions suggest, if they do. */
bool bake_layout_by_shape(bake_layout *layout, const bake_image *image, bake_error *err);

/* Makes an image of the solid angle of each texel of a level; or leaves it empty, for a table that
 * does not say that it is a sky. */
bool bake_table_weights(bake_image *weights, const bake_table *table, size_t level,
                        bake_error *err);

/* Moves a table's first level into a sky; otherwise as bake_sky_read. */
bool bake_sky_take(bake_sky *sky, bake_table *table, const bake_layout *layout, bake_error *err);

/* The side of a cube's faces that have about as many texels as the sky, or just as many. */
uint32_t bake_sky_face_size(const bake_sky *sky);

/* Reads one file, or the six faces +X -X +Y -Y +Z -Z, as linear RGB. Integer images are sRGB.
 * Where layout is NULL, the file or its shape must tell. Errors name the file. */
bool bake_sky_read(bake_sky *sky, const char *const *paths, size_t path_count,
                   const bake_files *files, const bake_layout *layout, bake_error *err);

#endif
