/* JSON values that Jansson would refuse as they come. */
#ifndef BAKE_FORMATS_JSON_H
#define BAKE_FORMATS_JSON_H

#include "formats/io/bytes.h"

#include <jansson.h>

/* Text that is not UTF-8 is taken as Latin-1. */
json_t *bake_json_text(const char *text);

/* From text in any encoding that bake_text_tidy takes. Returns a new value, or NULL. */
json_t *bake_json_read(const bake_bytes *file, bake_error *err);

/* NaN and the infinities are null. */
json_t *bake_json_real(double value);

/* Appends the value, indented, and a line end. */
void bake_json_write(bake_bytes *out, const json_t *value);

#endif
