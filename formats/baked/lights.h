/* Spherical harmonics and the sun, as text. */
#ifndef BAKE_FORMATS_LIGHTS_H
#define BAKE_FORMATS_LIGHTS_H

#include "formats/io/table.h"

#define BAKE_SOURCE_MAGIC "/* bake "

/* .json, .h or .glsl */
bool bake_is_harmonics_name(const char *path);

void bake_harmonics_encode(bake_bytes *out, const char *path, const bake_harmonics *harmonics,
                           const bake_label *label);
void bake_sun_encode(bake_bytes *out, const bake_sun *sun, const bake_label *label);

/* Harmonics become a row of nine RGB texels, and a sun one texel of ten channels. */
bool bake_lights_decode_json(bake_table *table, const bake_bytes *file, bake_error *err);
bool bake_lights_decode_source(bake_table *table, const bake_bytes *file, bake_error *err);

#endif
