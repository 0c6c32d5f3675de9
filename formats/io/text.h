/* Brings text, as editors and exporters save it, to the one form that our parsers read. It may come
 * as UTF-8, UTF-16 or Windows-1252, with any line ends. */
#ifndef BAKE_FORMATS_TEXT_H
#define BAKE_FORMATS_TEXT_H

#include "formats/io/bytes.h"

/* Makes the text UTF-8 without a byte-order mark, in place. Every line then ends with \n alone, and
 * has no indentation. A line that is neither UTF-8 nor UTF-16 is taken as Windows-1252. Fails for a
 * zero byte, broken UTF-16, or lack of memory. */
bool bake_text_tidy(bake_bytes *text, bake_error *err);

/* Fills `text` with a copy of the file, tidied by bake_text_tidy. The caller frees it, even after a
 * failure. */
bool bake_text_copy(bake_bytes *text, const bake_bytes *file, bake_error *err);

/* Returns whether the text is UTF-16, by its byte-order mark or its first character. */
bool bake_text_is_wide(const bake_bytes *text);

/* Returns whether untidied text starts with `word`, after any blanks and in either case. The word
 * must be in lower case. */
bool bake_text_starts_with(const bake_bytes *text, const char *word);

#endif
