/* Text as editors and exporters save it. */
#ifndef BAKE_FORMATS_TEXT_H
#define BAKE_FORMATS_TEXT_H

#include "formats/io/bytes.h"

/* Makes it UTF-8 without a byte-order mark, ends every line with \n alone and takes away
 * indentation. A line that is neither UTF-8 nor UTF-16 is taken as Windows-1252. A zero byte is an
 * error. */
bool bake_text_tidy(bake_bytes *text, bake_error *err);

/* The same, into a copy. Free it even after a failure. */
bool bake_text_copy(bake_bytes *text, const bake_bytes *file, bake_error *err);

/* Whether it is UTF-16. */
bool bake_text_is_wide(const bake_bytes *text);

/* In any of those encodings, after any blanks, and in either case. The word is in lower case. */
bool bake_text_starts_with(const bake_bytes *text, const char *word);

#endif
