/* Text as editors and exporters save it. */
#ifndef BAKE_FORMATS_TEXT_H
#define BAKE_FORMATS_TEXT_H

#include "formats/bytes.h"

/* Drops a byte-order mark, turns UTF-16 into UTF-8, ends every line with \n alone and takes away
 * indentation. Other bytes stay as they are, but a zero is an error. */
bool bake_text_tidy(bake_bytes *text, bake_error *err);

#endif
