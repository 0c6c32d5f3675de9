/* Makes sure that memory is there before calling a library that would crash without it. tinyexr
 * does not check malloc's result, and a failed `new` throws an exception that C cannot catch. The
 * memory is mapped and given back untouched, which takes microseconds. Nothing keeps another thread
 * from taking it before the library does. */
#ifndef BAKE_FORMATS_HEADROOM_H
#define BAKE_FORMATS_HEADROOM_H

#include <bake/core.h>

/* Fails for lack of memory unless the process could allocate `size` more bytes now. The size is a
 * double, so that a product of a damaged file's numbers cannot wrap around. */
bool bake_check_headroom(double size, bake_error *err);

#endif
