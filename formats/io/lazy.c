#include "formats/io/lazy.h"

#include "core/error.h"

#include <assert.h>
#include <dlfcn.h>
#include <string.h>

bool bake_lazy_load(const char *soname, bake_error *err) {
    return dlopen(soname, RTLD_LAZY) ||
           BAKE_FAIL(err, CANNOT_OPEN, "its format needs a library: %s", dlerror());
}

bake_any_function *bake_lazy_function(const char *soname, const char *name) {
    void *address = dlsym(dlopen(soname, RTLD_LAZY), name);
    bake_any_function *function = NULL;
    assert(address);
    memcpy((void *)&function, (const void *)&address, sizeof function);
    return function;
}
