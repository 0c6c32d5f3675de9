/* The version of the library that is running, which may be later than a program's headers. */
#include <bake/core.h>

const char *bake_version(void) {
    return BAKE_VERSION;
}
