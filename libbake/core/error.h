/* Failing with a message, and allocation that does so. */
#ifndef BAKE_CORE_ERROR_H
#define BAKE_CORE_ERROR_H

#include <bake/core.h>

#include <stddef.h>

/* Sets the message. An argument may be the previous message. */
__attribute__((format(printf, 2, 3))) void bake_error_set(bake_error *err, const char *format, ...);

#define BAKE_FAIL(err, ...) (bake_error_set(err, __VA_ARGS__), false)

/* Puts "name: " before the message, and is false. */
#define BAKE_FAIL_IN(err, name) BAKE_FAIL(err, "%s: %s", name, (err)->message)

/* Whether the message ends with "out of memory". Such a failure must not be passed over, as a
 * missing side file may be. */
bool bake_lacks_memory(const bake_error *err);

/* Returns count zeroed items to free(), even for a count of 0; or NULL, with err set. */
void *bake_alloc(size_t count, size_t size, bake_error *err);

#endif
