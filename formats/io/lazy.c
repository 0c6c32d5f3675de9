#include "formats/io/lazy.h"

#include "core/error.h"
#include "formats/io/headroom.h"

#include <dlfcn.h>
#include <string.h>

/* More than the largest library maps, with all that it depends on. Without this room dlopen would
 * fail without telling why, or a C++ library's constructors would throw and end the process. */
enum { BYTES_TO_LOAD = 32 << 20 };

static bool fail_to_load(bake_error *err) {
    return BAKE_FAIL(err, UNSUPPORTED, "its format needs a library: %s", dlerror());
}

bool bake_lazy_bind(void *functions, const char *soname, const char *const *names, size_t count,
                    bake_error *err) {
    void *library = dlopen(soname, RTLD_LAZY | RTLD_NOLOAD);
    if (!library) {
        if (!bake_check_headroom(BYTES_TO_LOAD, err)) {
            return false;
        }
        library = dlopen(soname, RTLD_LAZY);
    }
    if (!library) {
        return fail_to_load(err);
    }
    for (size_t i = 0; i < count; i++) {
        const void *address = dlsym(library, names[i]);
        if (!address) {
            return fail_to_load(err);
        }
        /* POSIX gives pointers to functions and to data one representation. */
        memcpy((char *)functions + i * sizeof address, (const void *)&address, sizeof address);
    }
    return true;
}
