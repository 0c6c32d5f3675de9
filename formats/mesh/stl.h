/* Preparing an STL for assimp, which reads only its plainest forms. It misjudges a binary file with
 * trailing bytes or a title that starts with "solid", needs text keywords in lower case, and does
 * not notice a file that is cut short. */
#ifndef BAKE_FORMATS_STL_H
#define BAKE_FORMATS_STL_H

#include "formats/io/bytes.h"

/* Rewrites the file in place into a form that assimp reads rightly. Fails if it is cut short, if
 * its header counts no facets though some follow, or if its text cannot be converted. */
bool bake_stl_tidy(bake_bytes *file, bake_error *err);

#endif
