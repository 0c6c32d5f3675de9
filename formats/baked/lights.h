/* What bake-cube finds in a sky, as text: nine RGB spherical harmonics, in JSON or as an array in C
 * or GLSL; and the sun, in JSON. Each can be read back as a table (see formats/io/table.h), so that
 * it can be shown and compared like any other bake. */
#ifndef BAKE_FORMATS_LIGHTS_H
#define BAKE_FORMATS_LIGHTS_H

#include "formats/io/table.h"

/* A C or GLSL file starts with this, and then its label. */
#define BAKE_SOURCE_MAGIC "/* bake "

/* Returns whether the path ends in .json, .h or .glsl. */
bool bake_is_harmonics_name(const char *path);

/* Appends the harmonics as JSON or GLSL if the path's extension says so, and else as C. A lack of
 * memory is marked in `out`. */
void bake_harmonics_encode(bake_bytes *out, const char *path, const bake_harmonics *harmonics,
                           const bake_label *label);

/* Appends the sun as JSON. A lack of memory is marked in `out`. */
void bake_sun_encode(bake_bytes *out, const bake_sun *sun, const bake_label *label);

/* Fills a zeroed table from our JSON. Harmonics become a row of nine RGB texels, and a sun one
 * texel of ten channels. Fails for any other JSON. Free the table even after a failure. */
bool bake_lights_decode_json(bake_table *table, const bake_bytes *file, bake_error *err);

/* Fills a zeroed table with nine RGB texels, from C or GLSL text that starts with
 * BAKE_SOURCE_MAGIC. Fails if the array is damaged or cut short. Free the table even after a
 * failure. */
bool bake_lights_decode_source(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
