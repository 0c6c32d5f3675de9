/* Failing with a cause and a message, and allocation that does so. A message is for people: code
 * that must tell failures apart asks bake_error_cause. Everything here accepts a NULL `err`,
 * from a caller who wants neither. */
#ifndef BAKE_CORE_ERROR_H
#define BAKE_CORE_ERROR_H

#include <bake/core.h>

#include <stddef.h>

/* Sets the cause and the message. An argument may be the previous message. */
__attribute__((format(printf, 3, 4))) void bake_error_set(bake_error *err, bake_cause cause,
                                                          const char *format, ...);

/* Replaces the message and keeps the cause. An argument may be the previous message. */
__attribute__((format(printf, 2, 3))) void bake_error_reword(bake_error *err, const char *format,
                                                             ...);

/* Puts "name: " before the message, and keeps the cause. */
void bake_error_prefix(bake_error *err, const char *name);

/* Each of these macros is false, so that a function can return it. `cause` is the end of a
 * bake_cause's name, as in BAKE_FAIL(err, DAMAGED, "it is cut short"). */
#define BAKE_FAIL(err, cause, ...) (bake_error_set(err, BAKE_ERROR_##cause, __VA_ARGS__), false)
#define BAKE_FAIL_MEMORY(err) BAKE_FAIL(err, NO_MEMORY, "out of memory")
#define BAKE_REWORD(err, ...) (bake_error_reword(err, __VA_ARGS__), false)
#define BAKE_FAIL_IN(err, name) (bake_error_prefix(err, name), false)

/* Is true if a caller's pointer is not NULL. Otherwise it fails with USAGE, naming the pointer. */
#define BAKE_GIVEN(pointer, err)                                                                   \
    ((pointer) != NULL || BAKE_FAIL(err, USAGE, "%s is NULL", #pointer))

/* A lack of memory must end the work even where other failures, such as a missing side file, are
 * passed over. */
static inline bool bake_lacks_memory(const bake_error *err) {
    return bake_error_cause(err) == BAKE_ERROR_NO_MEMORY;
}

/* Returns count zeroed items to free(), even for a count of 0; or NULL, with err set. */
void *bake_alloc(size_t count, size_t size, bake_error *err);

#endif
