/* Linked into a tool, this fails the one of its own allocations that FAIL_ALLOCATION counts. */
#include <jansson.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool fails(void) {
    static atomic_long count;
    const char *chosen = getenv("FAIL_ALLOCATION");
    return chosen && ++count == strtol(chosen, NULL, 10) &&
           fputs("failed on purpose\n", stderr) >= 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);

void *__wrap_malloc(size_t size) {
    return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size) {
    return fails() ? NULL : __real_realloc(memory, size);
}

/* Jansson's allocations count as the tool's own. */
__attribute__((constructor)) static void wrap_jansson(void) {
    json_set_alloc_funcs(__wrap_malloc, free);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
