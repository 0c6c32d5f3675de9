/* Programs have bake_error's size and layout compiled into them, so the cause has no member of its
 * own. It is kept in the last byte of `message`, after the longest text's closing zero. */
#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { CAUSE_OFFSET = sizeof(bake_error) - 1 };

__attribute__((format(printf, 3, 0))) static void fill(bake_error *err, bake_cause cause,
                                                       const char *format, va_list args) {
    if (!err) {
        return;
    }
    bake_error fresh = {{0}};
    (void)vsnprintf(fresh.message, CAUSE_OFFSET, format, args);
    fresh.message[CAUSE_OFFSET] = (char)cause;
    *err = fresh;
}

void bake_error_set(bake_error *err, bake_cause cause, const char *format, ...) {
    va_list args;
    va_start(args, format);
    fill(err, cause, format, args);
    va_end(args);
}

void bake_error_reword(bake_error *err, const char *format, ...) {
    va_list args;
    va_start(args, format);
    fill(err, bake_error_cause(err), format, args);
    va_end(args);
}

void bake_error_prefix(bake_error *err, const char *name) {
    if (err) {
        bake_error_reword(err, "%s: %s", name, err->message);
    }
}

bake_cause bake_error_cause(const bake_error *err) {
    return err ? (bake_cause)err->message[CAUSE_OFFSET] : BAKE_ERROR_NONE;
}

void *bake_alloc(size_t count, size_t size, bake_error *err) {
    void *memory = calloc(count ? count : 1, size ? size : 1);
    const double megabytes = (double)count * (double)size / 1e6;
    if (!memory && megabytes < 1) {
        (void)BAKE_FAIL_MEMORY(err);
    } else if (!memory) {
        bake_error_set(err, BAKE_ERROR_NO_MEMORY, "asked for %.0f MB: out of memory", megabytes);
    }
    return memory;
}
