#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void bake_error_set(bake_error *err, const char *format, ...) {
    bake_error fresh;
    va_list args;
    va_start(args, format);
    (void)vsnprintf(fresh.message, sizeof fresh.message, format, args);
    va_end(args);
    *err = fresh;
}

bool bake_lacks_memory(const bake_error *err) {
    const char ending[] = "out of memory";
    const size_t length = strlen(err->message);
    return length >= strlen(ending) && strcmp(err->message + length - strlen(ending), ending) == 0;
}

void *bake_alloc(size_t count, size_t size, bake_error *err) {
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory) {
        bake_error_set(err, "asked for %.0f MB: out of memory", (double)count * (double)size / 1e6);
    }
    return memory;
}
