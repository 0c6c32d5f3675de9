/* STL, which assimp reads only in its plainest forms. */
#ifndef BAKE_FORMATS_STL_H
#define BAKE_FORMATS_STL_H

#include "formats/io/bytes.h"

/* Makes the file one of those, in place. Fails if it is cut short. */
bool bake_stl_tidy(bake_bytes *file, bake_error *err);

#endif
