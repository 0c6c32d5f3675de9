/* Turns image files into skies: linear RGB with a layout, which says where each direction lies in
 * the image. The layout comes from the caller, from the file, or from the image's proportions, in
 * that order. The names of layouts, filters and faces that labels and file names use are here
 * too. */
#ifndef BAKE_FORMATS_SKY_H
#define BAKE_FORMATS_SKY_H

#include "formats/io/table.h"

/* The names of the layouts that can be written, and of all that can be read, in the order of
 * bake_layout. */
#define BAKE_MADE_LAYOUTS "latlong|cross|vertical-cross|strip|vertical-strip|octahedral"
#define BAKE_LAYOUTS BAKE_MADE_LAYOUTS "|angular|fisheyes|openexr-latlong|openexr-cube"

/* Returns the layout's name, as a label's "layout" has it. */
const char *bake_layout_name(bake_layout layout);

/* Returns the "kind" in the label of a sky that this filter made. */
const char *bake_filter_kind(bake_filter filter);

/* Returns px, nx, py, ny, pz or nz, for a face from 0 to 5. */
const char *bake_face_name(size_t face);

/* Writes the name of the file that holds one level of a chain of images, or one face of that level
 * if `face` is below 6: sky.exr, sky_m1.exr, ...; or sky_px.exr, ..., sky_m1_px.exr, ... The path
 * must have an extension. */
void bake_sky_file_name(char *name, size_t size, const char *path, size_t level, size_t face);

/* Sets *layout and returns true if the file states its layout: by being a cube map, by an EXR's
 * envmap attribute, or by a label that fits its size. */
bool bake_table_layout(bake_layout *layout, const bake_table *table);

/* Sets *layout from an image's proportions. Fails, with advice, if they suggest none. */
bool bake_layout_by_shape(bake_layout *layout, const bake_image *image, bake_error *err);

/* Makes an image of the solid angle of each texel of a level, in steradians, for the caller to
 * free. The image stays empty for a table that states no layout. Errors name the file. */
bool bake_table_weights(bake_image *weights, const bake_table *table, size_t level,
                        bake_error *err);

/* Makes a sky of a table's first level, as bake_sky_read does of a file. It may take or change the
 * table's texels. The caller still frees the table. */
bool bake_sky_take(bake_sky *sky, bake_table *table, const bake_layout *layout, bake_error *err);

/* Returns the side, in texels, of a cube face that has about the sky's resolution. */
uint32_t bake_sky_face_size(const bake_sky *sky);

/* Reads one file, or the six faces +X -X +Y -Y +Z -Z, as linear RGB. Integer images are taken as
 * sRGB. If `layout` is NULL, the file or its proportions must tell it. The caller frees sky->image.
 * Errors name the file. */
bool bake_sky_read(bake_sky *sky, const char *const *paths, size_t path_count,
                   const bake_files *files, uint32_t thread_count, const bake_layout *layout,
                   bake_error *err);

#endif
