/* What Jansson needs around it: values that it would refuse as they come, text in any encoding, and
 * a way to know that one of its allocations failed. */
#ifndef BAKE_FORMATS_JSON_H
#define BAKE_FORMATS_JSON_H

#include "formats/io/bytes.h"

#include <jansson.h>

/* When Jansson lacks memory it leaves a member out, and code that builds a large document cannot
 * check every step. This function forgets earlier failures, and notes those that this thread meets
 * from now on. Its first call wraps Jansson's allocator, whichever the process has chosen. */
void bake_json_watch_memory(void);

/* Fails if this thread has met such a failure, so that nothing built since can be trusted. */
bool bake_json_check_memory(bake_error *err);

/* Returns a new string. Text that is not UTF-8 is taken as Latin-1. */
json_t *bake_json_text(const char *text);

/* Parses text in any encoding that bake_text_tidy takes. Returns a new value, or NULL. */
json_t *bake_json_read(const bake_bytes *file, bake_error *err);

/* Returns a new number, or null for NaN and the infinities, which JSON cannot hold. */
json_t *bake_json_real(double value);

/* Appends the value, indented, and a line end. */
void bake_json_write(bake_bytes *out, const json_t *value);

#endif
